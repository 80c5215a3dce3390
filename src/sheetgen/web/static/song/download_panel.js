// The song in every format, as it is shown and with its corrections.

import * as api from "../api.js";
import { field, segments } from "../controls.js";
import { h } from "../dom.js";

const FORMATS = {
  pdf: ["PDF", "to print"],
  cho: ["ChordPro", "songbook apps"],
  txt: ["Text", "to paste"],
  html: ["HTML", "one page, offline"],
  musicxml: ["MusicXML", "notation programs"],
  mid: ["MIDI", "sequencers"],
  lrc: ["LRC", "timed lyrics"],
  json: ["JSON", "the whole song"],
  csv: ["CSV", "spreadsheets"],
  lab: ["Lab", "timed chords"],
  jams: ["JAMS", "research tools"],
};

export function downloadPanel(session) {
  const link = ([format, [name, use]]) =>
    h("a.format", { href: api.url(`${session.path}/download/${format}`, session.query), download: true, "data-key": format },
      h("strong", null, name), h("span.faint", null, use));
  const offered = Object.entries(FORMATS).filter(([format]) => session.song.formats.includes(format));
  return [
    h(".formats", null, offered.map(link)),
    field("Paper", segments("paper", [["a4", "A4"], ["letter", "Letter"]], session.view.paper, (paper) => session.setView({ paper }))),
  ];
}
