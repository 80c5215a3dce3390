"""Template matching by weighted sum: from a profile to the processor's results and the host's message."""

import numpy as np
from amaranth import Cat, Module, Mux, Signal
from amaranth.lib import data, stream
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import Component, In, Out

from sheetgen.chords.pcp import TEMPLATES
from sheetgen.live.protocol import ENGINES, QUALITY_CODES
from sheetgen.theory.chord import NO_CHORD

from ..parts.wires import strobed
from .profile import ENTRY
from .reference import FRAME_MS, NO_CHORD_INDEX, POWER_BITS

# As with ENTRY, a frame is twelve in a row.
RESULT = data.StructLayout({"pitch_class": 4, "power": POWER_BITS, "volume": 32, "chord": 5, "frames": 32})
CHORD_MESSAGE = data.StructLayout(
    {"time_ms": 32, "engine": 8, "quality": 8, "root": 8, "mask": 16, "profile": 96}
)
MAJOR, MINOR, NONE = (QUALITY_CODES.index(quality) for quality in ("maj", "min", NO_CHORD))


class Matcher(Component):
    def __init__(self) -> None:
        super().__init__(
            {
                "profile": In(strobed(ENTRY)),
                "results": Out(strobed(RESULT)),
                "messages": Out(stream.Signature(CHORD_MESSAGE)),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        # Four places to a template: its three notes, and one in which its score is compared.
        notes = [int(note) for template in TEMPLATES for note in (*np.flatnonzero(template), 0)]
        m.submodules.templates = templates = Memory(shape=4, depth=len(notes), init=notes)
        m.submodules.powers = powers = Memory(shape=POWER_BITS, depth=12, init=[])
        note = templates.read_port(domain="comb")
        power, store = powers.read_port(domain="comb"), powers.write_port()

        entry, result, message = self.profile.payload, self.results.payload, self.messages.payload
        chord = Signal.like(result.chord, init=NO_CHORD_INDEX)
        is_minor, is_none = chord >= 12, chord == NO_CHORD_INDEX
        m.d.comb += [
            result.chord.eq(chord),
            store.addr.eq(entry.pitch_class),
            store.data.eq(entry.power),
            store.en.eq(self.profile.valid),
            power.addr.eq(Mux(self.results.valid, result.pitch_class, note.data)),
            result.power.eq(power.data),
            message.time_ms.eq(result.frames * FRAME_MS),
            message.engine.eq(ENGINES.index("pcp")),
            message.quality.eq(Mux(is_none, NONE, Mux(is_minor, MINOR, MAJOR))),
            message.root.eq(Mux(is_none, 0, Mux(is_minor, chord - 12, chord))),
        ]

        place, score, best = note.addr, Signal(POWER_BITS), Signal(POWER_BITS)
        used_bits, shift = Signal(POWER_BITS), Signal(range(POWER_BITS))
        with m.FSM():
            with m.State("take"), m.If(self.profile.valid):
                m.d.sync += used_bits.eq(used_bits | entry.power)
                with m.If(entry.pitch_class == 11):
                    m.d.sync += [
                        result.volume.eq(entry.volume),
                        chord.eq(Mux(entry.is_silent, NO_CHORD_INDEX, 0)),  # all scores are then 0
                        result.frames.eq(result.frames + 1),
                        *(register.eq(0) for register in (result.pitch_class, place, best, shift)),
                    ]
                    m.next = "match"
            with m.State("match"):
                m.d.sync += [place.eq(place + 1), score.eq(score + power.data)]
                with m.If(place[:2] == 3):
                    m.d.sync += score.eq(0)
                    with m.If(score > best):
                        m.d.sync += [best.eq(score), chord.eq(place[2:])]
                with m.If(place == len(notes) - 1):
                    m.next = "scale"
            with m.State("scale"):
                with m.If(used_bits[8:].any()):
                    m.d.sync += [used_bits.eq(used_bits >> 1), shift.eq(shift + 1)]
                with m.Else():
                    m.d.sync += used_bits.eq(0)
                    m.next = "publish"
            with m.State("publish"):
                m.d.comb += self.results.valid.eq(1)
                m.d.sync += [
                    message.profile.eq(Cat(message.profile[8:], power.data.bit_select(shift, 8))),
                    result.pitch_class.eq(result.pitch_class + 1),
                ]
                with m.If(result.pitch_class == 11):
                    m.next = "send"
            with m.State("send"):
                m.d.comb += self.messages.valid.eq(1)
                with m.If(self.messages.ready):
                    m.next = "take"
        return m
