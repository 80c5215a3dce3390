"""What the processor sees: the FIFO of samples, and the last frame's results."""

from enum import IntEnum

from amaranth import Cat, Module, ResetInserter, Signal
from amaranth.lib.fifo import SyncFIFOBuffered
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import Component, In, Out, connect, flipped

from ..parts.axi import AXI_LITE, AxiSlave
from ..parts.codec import CODEC_STATE
from ..parts.i2s import SAMPLES
from ..parts.wires import strobed
from ..samples import SAMPLE_BITS
from .matcher import RESULT
from .reference import NO_CHORD_INDEX, POWER_BITS, SILENCE

IDENTITY = 0x5347_0001  # "SG", then the version of this map
FIFO_SAMPLES = 4096
READY, NO_ANSWER, OVERFLOW = 1, 2, 4


class Register(IntEnum):
    ID = 0x00
    STATUS = 0x04
    WAITING = 0x08
    SAMPLE = 0x0C
    FRAMES = 0x10
    CHORD = 0x14
    VOLUME = 0x18
    SILENCE = 0x1C
    PROFILE = 0x40  # twelve values of 64 bits


class Registers(Component):
    def __init__(self) -> None:
        super().__init__(
            {
                "axi": In(AXI_LITE),
                "state": In(CODEC_STATE),
                "samples": In(SAMPLES),
                "results": In(strobed(RESULT)),
                "silence": Out(32, init=SILENCE),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        axi = self.axi
        m.submodules.bus = bus = AxiSlave()
        connect(m, flipped(axi), bus.axi)

        fifo, clear, overflow = SyncFIFOBuffered(width=SAMPLE_BITS, depth=FIFO_SAMPLES), Signal(), Signal()
        m.submodules.fifo = ResetInserter(clear)(fifo)
        m.d.comb += [fifo.w_data.eq(self.samples.payload), fifo.w_en.eq(self.samples.valid)]
        m.d.sync += overflow.eq((overflow | fifo.w_en & ~fifo.w_rdy) & ~clear)

        # Reads wait out the twelve cycles of an update, so FRAMES changes together with all the rest.
        result = self.results.payload
        frames, volume, chord = Signal(32), Signal(32), Signal.like(result.chord, init=NO_CHORD_INDEX)
        m.submodules.profile = profile = Memory(shape=POWER_BITS, depth=12, init=[])
        power, store = profile.read_port(domain="comb"), profile.write_port()
        m.d.comb += [store.addr.eq(result.pitch_class), store.data.eq(result.power)]
        with m.If(self.results.valid):
            m.d.comb += [store.en.eq(1), bus.hold.eq(1)]
            m.d.sync += [frames.eq(result.frames), chord.eq(result.chord), volume.eq(result.volume)]

        values = {
            Register.ID: IDENTITY,
            Register.STATUS: Cat(self.state.ready, self.state.no_answer, overflow),
            Register.WAITING: fifo.level,
            Register.FRAMES: frames,
            Register.CHORD: chord,
            Register.VOLUME: volume,
            Register.SILENCE: self.silence,
        }
        m.d.comb += power.addr.eq(axi.araddr[3:] - (Register.PROFILE >> 3))
        with m.Switch(axi.araddr[2:]):
            for register, value in values.items():
                with m.Case(register >> 2):
                    m.d.comb += bus.value.eq(value)
            with m.Case(Register.SAMPLE >> 2), m.If(fifo.r_rdy):
                m.d.comb += [bus.value.eq(fifo.r_data.as_signed()), fifo.r_en.eq(bus.read)]
            with m.Case(*range(Register.PROFILE >> 2, (Register.PROFILE >> 2) + 2 * 12)):
                m.d.comb += bus.value.eq(power.data.word_select(axi.araddr[2], 32))

        with m.If(bus.write), m.Switch(axi.awaddr[2:]):
            with m.Case(Register.STATUS >> 2):
                m.d.comb += clear.eq(axi.wstrb[0] & (axi.wdata & OVERFLOW).any())
            with m.Case(Register.SILENCE >> 2):
                for lane, is_written in enumerate(axi.wstrb):
                    with m.If(is_written):
                        m.d.sync += self.silence.word_select(lane, 8).eq(axi.wdata.word_select(lane, 8))
        return m
