// Correcting a word, or a section's name. Each returns the title and the contents.

import { button, entry, field } from "../controls.js";
import { h } from "../dom.js";

const NUDGE_S = 0.1;
const SECTION_NAMES = ["Intro", "Verse", "Pre-chorus", "Chorus", "Bridge", "Solo", "Outro"];

export function wordEditor(session) {
  const index = session.selection.word;
  const word = session.song.words[index];
  if (!word) return null;
  const move = (start_s) => session.change({ kind: "word_time", index, start_s });
  const set = async (text) => {
    await session.change({ kind: "word", index, text });
    session.select(null);
  };
  return ["Word", [
    entry("Word", word.text, "Set", set, { "data-first": true }),
    h("p.faint", null, "Type more words to add them, or none to delete."),
    field(`Starts at ${word.start_s.toFixed(1)} s`,
      h(".line", null, button("Earlier", () => move(word.start_s - NUDGE_S)), button("Later", () => move(word.start_s + NUDGE_S)))),
    button("Start it where the music is now", () => move(session.player.timeS)),
  ]];
}

export function sectionEditor(session) {
  const { label, start_s, end_s } = session.selection.section;
  const set = async (text) => {
    await session.change({ kind: "section", time_s: (start_s + end_s) / 2, text });
    session.select(null);
  };
  return ["Section and its repeats", [
    h(".line", null, SECTION_NAMES.map((name) => button(name, () => set(name)))),
    entry("Section name", label, "Set", set, { required: true, "data-first": true }),
  ]];
}
