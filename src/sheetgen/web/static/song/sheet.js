// The sheet, as bars or as verses. Everything that lights up is listed in a track, in order of time.

import { chordName, iconButton } from "../controls.js";
import { clock, h } from "../dom.js";
import { selectChord } from "./chord_editor.js";

const SECTION_HUES = [205, 150, 290, 45, 340, 180, 250, 95];
const CROWDED_LETTERS = 9; // in one bar; a phone then shows two bars to the row

export function sectionHue(song, label) {
  const labels = [...new Set(song.blocks.map((block) => block.label))].filter(Boolean);
  return SECTION_HUES[Math.max(labels.indexOf(label), 0) % SECTION_HUES.length];
}

/** Returns the elements, and {rows, bars, cells, beats, words}: lists of {start_s, end_s, element}. */
export function drawSheet(session) {
  const { song, player } = session;
  const tracks = { rows: [], bars: [], cells: [], beats: [], words: [] };
  const tracked = (name, { start_s, end_s }, element, more) => {
    tracks[name].push({ start_s, end_s, element, ...more });
    return element;
  };
  // While the music plays, a tap anywhere only jumps: nobody corrects with a guitar in both hands.
  const correcting = (timeS, select) => (event) => {
    if (event.shiftKey) return;
    event.stopPropagation();
    const wanted = !player.playing || session.selection;
    player.seek(timeS);
    if (wanted) select();
  };
  const jumping = (timeS) => (event) => {
    if (!event.shiftKey) return player.seek(timeS);
    const ends = [...(session.loopedBars ?? [session.barAt()]), session.barAt(timeS)];
    session.loopBars(Math.min(...ends), Math.max(...ends));
  };

  function chord(cell) {
    const { name, text } = song.chords[cell.chord];
    const marks = ["held", "doubtful"].filter((mark) => cell[mark]).join(" ");
    const onclick = correcting(cell.start_s, () => selectChord(session, cell));
    const label = text + (cell.doubtful ? ", doubtful" : "");
    const element = h("button.chord", { class: marks, tabindex: -1, "aria-label": label, onclick }, chordName(name));
    return tracked("cells", cell, element);
  }

  function word(index, text) {
    const onclick = correcting(song.words[index].start_s, () => session.select({ word: index }));
    return tracked("words", song.words[index], h("span.word", { onclick }, text), { index });
  }

  const letters = (bar) => bar.cells.reduce((sum, cell) => sum + song.chords[cell.chord].text.length + 1, 0);

  function bar(one) {
    const slot = (cell) =>
      h(".slot", { "--beats": cell.beats }, chord(cell),
        h(".beats", null, cell.beats_s.map((start_s) => tracked("beats", { start_s, end_s: one.end_s }, h("i")))));
    const sung = (index) => [!song.words[index].joined && " ", word(index, song.words[index].text)];
    const element = h(".bar", { class: one.pickup && "pickup", "--letters": letters(one), onclick: jumping(one.start_s) },
      one.note && h("span.note", null, one.note),
      !song.beats_s.length && h("span.when.figures", null, clock(one.start_s)),
      h(".slots", null, one.cells.map(slot)),
      one.words.length > 0 && h("p.words", { dir: "auto" }, one.words.map(sung)));
    return tracked("bars", one, element);
  }

  const row = (bars) => tracked("rows", { start_s: bars[0].start_s }, h(".row", null, bars.map(bar)));

  function line({ start_s, words, bars }) {
    if (bars) return row(bars.map((at) => ({ ...session.bars[at], words: [] })));
    const piece = (index) => ({ cells, text }) =>
      h("span.piece", null, h("span.above", { dir: "ltr" }, cells.map((at) => chord(session.cells[at]))), text && word(index, text));
    const unbroken = ({ joined, index, pieces }) => h("span.unbroken", { class: joined && "joined" }, pieces.map(piece(index)));
    return tracked("rows", { start_s }, h("p.verse", { dir: "auto", onclick: jumping(start_s) }, words.map(unbroken)));
  }

  function section(block, contents) {
    const loop = () => player.remix({ loopS: [block.start_s, block.end_s] });
    const rename = correcting(block.start_s, () => session.select({ section: block }));
    return h("section", { "--hue": sectionHue(song, block.label) },
      h("header", null,
        block.label && h("h2", null, h("button", { tabindex: -1, dir: "auto", onclick: rename }, block.label)),
        h("span.faint.figures", null, clock(block.start_s)),
        iconButton("loop", `Loop from ${clock(block.start_s)}`, loop, { tabindex: -1 })),
      contents);
  }

  if (session.view.layout === "verses" && song.words.length) {
    const verses = h(".verses", null, song.verses.map((lines, at) => section(song.blocks[at], lines.map(line))));
    for (const track of Object.values(tracks)) track.sort((a, b) => a.start_s - b.start_s);
    return [verses, tracks];
  }
  const isWide = song.words.length > 0 || session.bars.some((one) => letters(one) > CROWDED_LETTERS);
  const sections = song.blocks.map((block) => section(block, block.rows.map(row)));
  const nothing = song.is_score ? "This take is single notes. Its score is under Download." : "No chords were found.";
  return [h(".bars", { class: isWide && "wide" }, sections.length ? sections : h("p.nothing", null, nothing)), tracks];
}
