"""From each hop's level and pitch to notes with durations."""

from amaranth import Module, Mux, Signal
from amaranth.lib import data, stream
from amaranth.lib.wiring import Component, In, Out

from ..parts.wires import keep_larger
from ..samples import SAMPLE_BITS
from .notes_reference import ATTACK_HOPS, FLOOR, FORGET_SHIFT, HOP_MS, LOST_HOPS, SILENCE_SHIFT, STEADY_HOPS
from .pitch import MIDI_BITS, PITCHES

NOTE_MESSAGE = data.StructLayout({"start_ms": 32, "duration_ms": 32, "midi": 8})


class NoteTracker(Component):
    """`notes_reference.notes`, a step a cycle. The message's `midi` is the note that sounds, or 0."""

    def __init__(self) -> None:
        super().__init__(
            {
                "pitches": In(PITCHES),
                "level": In(SAMPLE_BITS),
                "messages": Out(stream.Signature(NOTE_MESSAGE)),
            }
        )

    def elaborate(self, platform: object) -> Module:
        m = Module()
        note = self.messages.payload
        level, one_before, two_before, loud, silence = (Signal(SAMPLE_BITS) for _ in range(5))
        pitch, run_pitch, run = Signal(MIDI_BITS), Signal(MIDI_BITS), Signal(range(LOST_HOPS + 2))
        now_ms, end_ms, age_ms = Signal(32), Signal(32), Signal(32)
        is_silent, is_struck, is_change = Signal(), Signal(), Signal()

        with m.FSM():
            with m.State("take"), m.If(self.pitches.valid):
                m.d.sync += [
                    pitch.eq(self.pitches.payload),
                    level.eq(self.level),
                    one_before.eq(level),
                    two_before.eq(one_before),
                    loud.eq(loud - (loud >> FORGET_SHIFT)),
                    age_ms.eq(now_ms - note.start_ms),
                ]
                m.next = "loudest"
            with m.State("loudest"):
                keep_larger(m, loud, level)
                m.d.sync += silence.eq(FLOOR)
                m.next = "threshold"
            with m.State("threshold"):
                keep_larger(m, silence, loud >> SILENCE_SHIFT)
                m.next = "listen"
            with m.State("listen"):
                m.d.sync += [
                    is_silent.eq(level <= silence),
                    is_struck.eq((level > two_before << 1) & (age_ms > STEADY_HOPS * HOP_MS)),
                ]
                with m.If((level <= silence) | (level <= silence << 1) & (pitch != note.midi)):
                    m.d.sync += pitch.eq(0)
                m.next = "count"
            with m.State("count"):
                m.d.sync += [
                    run.eq(Mux((pitch == run_pitch) & ~is_struck, run + (run <= LOST_HOPS), 1)),
                    run_pitch.eq(pitch),
                ]
                m.next = "compare"
            with m.State("compare"):
                m.d.sync += [is_change.eq(0), end_ms.eq(now_ms)]
                for hops, applies in ((STEADY_HOPS, pitch != 0), (LOST_HOPS, pitch == 0)):
                    with m.If(applies & (pitch != note.midi) & (run == hops)):
                        m.d.sync += [is_change.eq(1), end_ms.eq(now_ms - (hops - 1) * HOP_MS)]
                m.next = "decide"
            with m.State("decide"):
                m.d.sync += [now_ms.eq(now_ms + HOP_MS), note.duration_ms.eq(end_ms - note.start_ms)]
                m.next = "take"
                with m.If(is_silent | is_struck | is_change):
                    m.next = "end"
            with m.State("end"):
                is_sounding = note.midi != 0
                m.d.comb += self.messages.valid.eq(is_sounding)
                with m.If(self.messages.ready | ~is_sounding):
                    with m.If(is_sounding | ~is_change | (age_ms > ATTACK_HOPS * HOP_MS)):
                        m.d.sync += note.start_ms.eq(end_ms + Mux(is_silent, HOP_MS, 0))
                    m.d.sync += note.midi.eq(Mux(is_change, pitch, 0))
                    m.next = "take"
        return m
