"""From each hop's level and pitch to notes with durations."""

from amaranth import Module, Mux, Signal
from amaranth.lib import data, stream
from amaranth.lib.wiring import Component, In, Out

from ..parts.wires import keep_larger
from ..samples import SAMPLE_BITS
from .notes_reference import (
    ATTACK_HOPS,
    FLOOR,
    FORGET_SHIFT,
    HOP_MS,
    LOST_HOPS,
    SILENCE_SHIFT,
    STEADY_HOPS,
    STROKE_SHIFT,
)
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
        level, one_before, two_before, envelope, loud, silence = (Signal(SAMPLE_BITS) for _ in range(6))
        pitch, run_pitch, run = Signal(MIDI_BITS), Signal(MIDI_BITS), Signal(range(LOST_HOPS + 2))
        now_ms, heard_until_ms, end_ms = Signal(32), Signal(32), Signal(32)
        age_ms = (now_ms - note.start_ms)[:32]
        is_silent, is_struck = Signal(), Signal()
        is_sounding, is_cut = note.midi != 0, is_silent | is_struck

        with m.FSM():
            with m.State("take"), m.If(self.pitches.valid):
                m.d.sync += [
                    pitch.eq(self.pitches.payload),
                    level.eq(self.level),
                    one_before.eq(level),
                    two_before.eq(one_before),
                    loud.eq(loud - (loud >> FORGET_SHIFT)),
                    envelope.eq(envelope - (envelope >> STROKE_SHIFT)),
                ]
                m.next = "loudest"
            with m.State("loudest"):
                keep_larger(m, loud, level)
                keep_larger(m, envelope, two_before)
                m.d.sync += silence.eq(FLOOR)
                m.next = "threshold"
            with m.State("threshold"):
                keep_larger(m, silence, loud >> SILENCE_SHIFT)
                m.next = "listen"
            with m.State("listen"):
                m.d.sync += [
                    is_silent.eq(level <= silence),
                    is_struck.eq((level > envelope << 1) & (age_ms > STEADY_HOPS * HOP_MS)),
                ]
                with m.If((level <= silence) | (level <= silence << 1) & (pitch != note.midi)):
                    m.d.sync += pitch.eq(0)
                m.next = "count"
            with m.State("count"):
                m.d.sync += [
                    run.eq(Mux((pitch == run_pitch) & ~is_struck, run + (run <= LOST_HOPS), 1)),
                    run_pitch.eq(pitch),
                    end_ms.eq(Mux(is_cut, now_ms, heard_until_ms)),
                ]
                m.next = "decide"
            with m.State("decide"):
                m.d.sync += note.duration_ms.eq(end_ms - note.start_ms)
                m.next = "advance"
                with m.If(is_cut | (pitch != note.midi) & (run == Mux(pitch, STEADY_HOPS, LOST_HOPS))):
                    m.next = "end"
            with m.State("end"):
                m.d.comb += self.messages.valid.eq(is_sounding)
                with m.If(self.messages.ready | ~is_sounding):
                    with m.If(is_sounding | is_cut):
                        m.d.sync += note.start_ms.eq(end_ms + Mux(is_silent, HOP_MS, 0))
                    m.d.sync += note.midi.eq(Mux(is_cut, 0, pitch))
                    m.next = "begin"
            with m.State("begin"):
                with m.If(~is_cut & (age_ms > ATTACK_HOPS * HOP_MS)):
                    run_ms = Mux(pitch, (STEADY_HOPS - 1) * HOP_MS, (LOST_HOPS - 1) * HOP_MS)
                    m.d.sync += note.start_ms.eq(now_ms - run_ms)
                m.next = "advance"
            with m.State("advance"):
                m.d.sync += now_ms.eq(now_ms + HOP_MS)
                with m.If(pitch == note.midi):
                    m.d.sync += heard_until_ms.eq(now_ms + HOP_MS)
                m.next = "take"
        return m
