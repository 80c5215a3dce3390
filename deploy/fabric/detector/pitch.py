"""A hop's pitch: each rate's points go through the paper's FFT, from the fastest rate down."""

from amaranth import Module, Mux, Signal, signed
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import Component, In, Out

from ..parts.wires import keep_larger, strobed
from ..samples import SAMPLE_BITS
from .fft import POWER_BITS, Fft
from .fft_reference import BINS, INPUT_BITS, POINTS
from .notes_reference import (
    BAND_NOTES,
    BANDS,
    CENTROID_STEPS,
    FUNDAMENTAL_SHIFT,
    HARMONICS,
    LOWEST_MIDI,
    RIVAL_SHIFT,
    SEMITONES,
    STRAY_SHIFT,
)
from .resampler import POINTS_OUT

MIDI_BITS = 7
PITCHES = strobed(MIDI_BITS)  # 0 where there is none


class SemitoneReader(Component):
    """From sixteen bytes to their tone's semitone in the band, from 1, or to 0 if they hold no clear one."""

    def __init__(self) -> None:
        super().__init__({"samples": In(strobed(INPUT_BITS)), "semitones": Out(strobed(3))})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.fft = fft = Fft()
        m.submodules.table = table = Memory(shape=3, depth=len(SEMITONES), init=SEMITONES.tolist())
        semitone = table.read_port()
        m.d.comb += [fft.samples.payload.eq(self.samples.payload), fft.samples.valid.eq(self.samples.valid)]

        seen, place, centroid = Signal(range(POINTS)), Signal(range(BINS)), semitone.addr
        power, above, two_above = (Signal(POWER_BITS) for _ in range(3))
        total, in_peak = Signal(POWER_BITS + 1), Signal(POWER_BITS + 1)
        moment = Signal(range(CENTROID_STEPS * BINS << POWER_BITS))
        m.d.sync += seen.eq(seen + fft.powers.valid)
        with m.FSM():
            with m.State("wait"), m.If(fft.powers.valid & (seen == POINTS - 1)):
                m.d.sync += place.eq(BINS - 1)
                m.d.sync += [register.eq(0) for register in (power, above, total, in_peak, moment, centroid)]
                m.next = "fetch"
            with m.State("fetch"):
                m.d.sync += [power.eq(fft.powers.payload[place]), above.eq(power), two_above.eq(above)]
                m.next = "sum"
            with m.State("sum"):
                # Going down, a bin stays in the total for as many more steps as its number.
                m.d.sync += [
                    total.eq(total + power),
                    moment.eq(moment + total * CENTROID_STEPS),
                    place.eq(place - 1),
                ]
                keep_larger(m, in_peak, power + above + two_above)
                m.next = "fetch"
                with m.If(place == 0):
                    m.next = "judge"
            with m.State("judge"):
                m.next = "none"
                with m.If(total - in_peak < total >> STRAY_SHIFT):
                    m.next = "divide"
            with m.State("divide"):
                with m.If(moment >= total):
                    m.d.sync += [moment.eq(moment - total), centroid.eq(centroid + 1)]
                with m.Else():
                    m.next = "found"
            with m.State("found"):
                m.d.comb += [self.semitones.payload.eq(semitone.data), self.semitones.valid.eq(1)]
                m.next = "wait"
            with m.State("none"):
                m.d.comb += self.semitones.valid.eq(1)
                m.next = "wait"
        return m


class PitchFinder(Component):
    def __init__(self) -> None:
        super().__init__({"points": In(POINTS_OUT), "pitches": Out(PITCHES)})

    def elaborate(self, platform: object) -> Module:
        m = Module()
        m.submodules.reader = reader = SemitoneReader()
        m.submodules.window = window = Memory(shape=signed(SAMPLE_BITS), depth=POINTS, init=[])
        store, point = window.write_port(), window.read_port(domain="comb")

        place, shift = Signal(range(POINTS)), Signal(range(SAMPLE_BITS))
        strength, strongest = Signal(SAMPLE_BITS), Signal(SAMPLE_BITS)
        lowest_band, highest_band = (LOWEST_MIDI - 1 + BAND_NOTES * band for band in (0, BANDS - 1))
        band, pitch, best = Signal(MIDI_BITS, init=highest_band), Signal(MIDI_BITS), self.pitches.payload
        m.d.comb += [store.addr.eq(place), point.addr.eq(place), store.data.eq(self.points.payload)]
        m.d.comb += reader.samples.payload.eq(point.data >> shift)

        with m.FSM():
            with m.State("collect"):
                m.d.comb += [self.points.ready.eq(1), store.en.eq(self.points.valid)]
                with m.If(self.points.valid):
                    m.d.sync += place.eq(place + 1)
                    keep_larger(m, strength, abs(self.points.payload))
                    with m.If(place == POINTS - 1):
                        m.next = "scale"
            with m.State("scale"):
                keep_larger(m, strongest, strength)
                with m.If((strength[INPUT_BITS - 1 :] >> shift).any()):
                    m.d.sync += shift.eq(shift + 1)
                with m.Else():
                    m.next = "feed"
            with m.State("feed"):
                m.d.comb += reader.samples.valid.eq(1)
                m.d.sync += place.eq(place + 1)
                with m.If(place == POINTS - 1):
                    m.next = "read"
            with m.State("read"), m.If(reader.semitones.valid):
                m.d.sync += pitch.eq(Mux(reader.semitones.payload, band + reader.semitones.payload, 0))
                m.next = "choose"
            with m.State("choose"):
                is_fundamental = (best - pitch).matches(*HARMONICS)
                is_strong = Mux(
                    is_fundamental, *(strength > strongest >> by for by in (FUNDAMENTAL_SHIFT, RIVAL_SHIFT))
                )
                with m.If(pitch.any() & is_strong):
                    m.d.sync += best.eq(pitch)
                m.d.sync += [band.eq(band - BAND_NOTES), strength.eq(0), shift.eq(0)]
                m.next = "collect"
                with m.If(band == lowest_band):
                    m.next = "give"
            with m.State("give"):
                m.d.comb += self.pitches.valid.eq(1)
                m.d.sync += [band.eq(highest_band), strongest.eq(0), best.eq(0)]
                m.next = "collect"
        return m
