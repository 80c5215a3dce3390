// Correcting a chord. The selection is a stretch of time, since every edit lays the cells out anew.

import * as api from "../api.js";
import { button, chordName, diagram, entry, field, segments } from "../controls.js";
import { h } from "../dom.js";
import { indexAt } from "./session.js";

const FREE_STEP_S = 0.25; // by which a change moves where there are no beats
const NEAR_S = 0.05;

/** The first and last cell of the chord that a cell is part of. */
function runOf(cells, index) {
  let [first, last] = [index, index];
  while (first > 0 && cells[first].held) first--;
  while (cells[last + 1]?.held) last++;
  return [cells[first], cells[last]];
}

/** A click on a chord's start means all of it; on a bar that only holds it, that bar. */
export function selectChord(session, cell, was = session.song.chords[cell.chord].label) {
  const [, last] = runOf(session.cells, session.cells.indexOf(cell));
  const stretch = [cell.start_s, cell.held ? cell.end_s : last.end_s];
  session.select({ chord: { stretch, atS: cell.start_s, was } });
}

function beatBeside(beatsS, timeS, by) {
  const beatS = by > 0 ? beatsS.find((t) => t > timeS + NEAR_S) : beatsS.findLast((t) => t < timeS - NEAR_S);
  return Math.abs(beatS - timeS) < 2.5 ? beatS : timeS + by * FREE_STEP_S;
}

/** Returns the title and the contents. */
export async function chordEditor(session) {
  const { song, cells } = session;
  const selection = session.selection.chord;
  const { stretch, was } = selection;
  const [start_s, end_s] = stretch;
  const { choices, repeats } = await api.get(`${session.path}/choices`, { ...session.query, start_s, end_s });
  const index = Math.max(indexAt(cells, Math.max(selection.atS, start_s)), 0);
  const cell = cells[index];
  const [first, last] = runOf(cells, index);
  const bar = session.bars.find((one) => one.cells.includes(cell));
  const set = (stretches, typed) => session.change({ kind: "chord", stretches, typed });
  const reselect = (changes) => session.select({ chord: { ...selection, ...changes } });

  const choice = (chord, at) =>
    h("button.choice", { "aria-pressed": !at, "aria-label": chord.text, "data-key": `choice ${at}`, "--letters": chord.text.length, onclick: () => set([stretch], chord.label) },
      chordName(chord.name), diagram(chord));

  const isWhole = start_s <= first.start_s + NEAR_S && end_s >= last.end_s - NEAR_S;
  const extent = first !== last && field("Change",
    segments("extent", [[true, "The whole chord"], [false, "This bar"]], isWhole, (whole) =>
      reselect({ stretch: whole ? [first.start_s, last.end_s] : [cell.start_s, cell.end_s] })));

  const barBeatsS = bar.cells.flatMap((one) => one.beats_s);
  const fromBeat = cell.beats_s.length > 1 && field("From beat",
    segments("beat", cell.beats_s.map((timeS) => [timeS, barBeatsS.indexOf(timeS) + 1]),
      cell.beats_s[Math.max(indexAt(cell.beats_s, start_s), 0)],
      (timeS) => reselect({ stretch: [timeS === cell.beats_s[0] ? cell.start_s : timeS, cell.end_s] })));

  async function move(by) {
    const to_s = Math.max(beatBeside(song.beats_s, first.start_s, by), 0);
    await session.change({ kind: "move", from_s: first.start_s, to_s });
    const moved = session.cells[indexAt(session.cells, to_s)];
    if (moved && session.selection?.chord === selection) selectChord(session, moved, was);
  }

  const now = choices[0];
  const alike = cells.filter((one) => song.chords[one.chord].label === was && was !== song.chords[cell.chord].label);
  const wasText = alike.length > 0 && song.chords[alike[0].chord].text;
  const everywhere = [
    repeats.length > 0 && button(`Apply to ${repeats.length} ${repeats.length > 1 ? "repeats" : "repeat"}`, () => set(repeats, now.label), { "data-key": "repeats" }),
    wasText && button(`Replace every ${wasText}`, () => set(alike.map((one) => [one.start_s, one.end_s]), now.label)),
  ].filter(Boolean);

  return [`Chord in bar ${session.bars.indexOf(bar) + 1}`, [
    h(".choices", null, choices.map(choice)),
    entry("Type a chord", "", "Set", (typed) => set([stretch], typed), { placeholder: "Or type one: F#m7, Bb/D, N.C.", required: true, "data-first": true }),
    everywhere.length > 0 && h(".line", null, everywhere),
    extent,
    fromBeat,
    first.start_s > 0 && field("Move its start", h(".line", null, button("Earlier", () => move(-1)), button("Later", () => move(1)))),
  ]];
}
