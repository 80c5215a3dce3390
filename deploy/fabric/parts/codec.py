"""The Zybo's SSM2603: set it up, then receive its samples."""

from amaranth import Array, C, Cat, Module, ResetInserter, Signal
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.wiring import Component, In, Out, Signature, connect, flipped

from .i2c import I2C_PINS, I2cWriter
from .i2s import I2S_PINS, SAMPLES, I2sReceiver

MASTER_CLOCK_HZ = 12_288_000
# A multiple, so that a design and its codec share one clock domain; a low one, to leave timing a wide margin.
CLOCK_HZ = 4 * MASTER_CLOCK_HZ
ADDRESS = 0x1A
GAP_MS, CHARGE_MS = 1, 80  # before any write; for the reference's capacitor, which needs about 72

CODEC_PINS = Signature(
    {"mclk": Out(1), "i2c": Out(I2C_PINS), "i2s": Out(I2S_PINS), "microphone": In(1), "boost": In(1)}
)
CODEC_STATE = Signature({"ready": Out(1), "no_answer": Out(1)})

LEFT_INPUT, RIGHT_INPUT, ANALOGUE_PATH, DIGITAL_PATH = 0, 1, 4, 5
POWER, FORMAT, RATE, ACTIVE, RESET = 6, 7, 8, 9, 15


class CodecSetup(Component):
    """Writes the registers, and again whenever the codec fails to answer or a switch moves."""

    def __init__(self, clock_hz: int) -> None:
        self._clock_hz = clock_hz
        super().__init__(
            {"pins": Out(I2C_PINS), "microphone": In(1), "boost": In(1), "state": Out(CODEC_STATE)}
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.i2c = i2c = I2cWriter(self._clock_hz, ADDRESS)
        connect(m, i2c.pins, flipped(self.pins))

        wanted, path = Signal(3), Signal(3)  # from bit 0: boost the microphone, mute it, select it
        m.submodules.switches = FFSynchronizer(Cat(self.boost, ~self.microphone, self.microphone), wanted)
        writes = {
            "reset": (RESET, 0),
            "power all but the output": (POWER, 0x030),
            "left line at 0 dB": (LEFT_INPUT, 0x017),
            "right line at 0 dB": (RIGHT_INPUT, 0x017),
            "choose the input": (ANALOGUE_PATH, path),
            "filter out DC": (DIGITAL_PATH, 0),
            "I2S, 24 bits, clock slave": (FORMAT, 0x00A),
            "8 kHz": (RATE, 0x00C),
            "start": (ACTIVE, 1),
            "power the output": (POWER, 0x020),
        }
        words = Array(C(register << 9, 16) | value for register, value in writes.values())
        place = Signal(range(len(writes)))
        m.d.comb += i2c.words.payload.eq(words[place])

        gap, charge = (self._clock_hz * ms // 1000 for ms in (GAP_MS, CHARGE_MS))
        pause = Signal(range(charge + 1), init=gap)
        with m.FSM():
            with m.State("pause"):
                m.d.sync += pause.eq(pause - 1)
                with m.If(place == 0):
                    m.d.sync += path.eq(wanted)
                with m.If(pause == 0):
                    m.next = "write"
            with m.State("write"):
                m.d.comb += i2c.words.valid.eq(1)
                with m.If(i2c.words.ready):
                    m.d.sync += [place.eq(place + 1), pause.eq(gap), self.state.no_answer.eq(i2c.refused)]
                    m.next = "pause"
                    with m.If(i2c.refused):
                        m.d.sync += place.eq(0)
                    with m.Elif(place == list(writes).index("start") - 1):
                        m.d.sync += pause.eq(charge)
                    with m.Elif(place == len(writes) - 1):
                        m.d.sync += [place.eq(0), self.state.ready.eq(1)]
                        m.next = "ready"
            with m.State("ready"), m.If(wanted != path):
                m.d.sync += self.state.ready.eq(0)
                m.next = "pause"
        return m


class Codec(Component):
    def __init__(self, clock_hz: int) -> None:
        self._clock_hz = clock_hz
        super().__init__({"pins": Out(CODEC_PINS), "state": Out(CODEC_STATE), "samples": Out(SAMPLES)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.setup = setup = CodecSetup(self._clock_hz)
        connect(m, setup.pins, flipped(self.pins.i2c))
        connect(m, setup.state, flipped(self.state))
        m.d.comb += [setup.microphone.eq(self.pins.microphone), setup.boost.eq(self.pins.boost)]

        receiver = I2sReceiver(self._clock_hz)
        m.submodules.receiver = ResetInserter(~setup.state.ready)(receiver)
        connect(m, receiver.pins, flipped(self.pins.i2s))
        connect(m, receiver.samples, flipped(self.samples))

        divider = Signal(range(CLOCK_HZ // MASTER_CLOCK_HZ))
        m.d.sync += divider.eq(divider + 1)
        m.d.comb += self.pins.mclk.eq(divider[-1])
        return m
