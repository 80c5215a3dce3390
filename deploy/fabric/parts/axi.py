"""An AXI4-Lite slave, reduced to one strobe for reading and one for writing."""

from amaranth import Module
from amaranth.lib.wiring import Component, In, Out, Signature

ADDRESS_BITS = 12

# As the master sees it.
AXI_LITE = Signature(
    {
        **{"awaddr": Out(ADDRESS_BITS), "awvalid": Out(1), "awready": In(1)},
        **{"wdata": Out(32), "wstrb": Out(4), "wvalid": Out(1), "wready": In(1)},
        **{"bresp": In(2), "bvalid": In(1), "bready": Out(1)},
        **{"araddr": Out(ADDRESS_BITS), "arvalid": Out(1), "arready": In(1)},
        **{"rdata": In(32), "rresp": In(2), "rvalid": In(1), "rready": Out(1)},
    }
)


class AxiSlave(Component):
    """The bus's address and data stand during a strobe. Reads wait while `hold` is high."""

    def __init__(self) -> None:
        super().__init__(
            {"axi": In(AXI_LITE), "write": Out(1), "read": Out(1), "value": In(32), "hold": In(1)}
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        axi = self.axi
        m.d.comb += [axi.awready.eq(self.write), axi.wready.eq(self.write), axi.arready.eq(self.read)]
        m.d.sync += [
            self.write.eq(axi.awvalid & axi.wvalid & ~self.write & ~axi.bvalid),
            axi.bvalid.eq(self.write | axi.bvalid & ~axi.bready),
            self.read.eq(axi.arvalid & ~self.read & ~axi.rvalid & ~self.hold),
            axi.rvalid.eq(self.read | axi.rvalid & ~axi.rready),
        ]
        with m.If(self.read):
            m.d.sync += axi.rdata.eq(self.value)
        return m
