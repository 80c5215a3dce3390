// Corrections to the whole song: its tempo, bar lines, lyrics and name.

import { lyricsDialog } from "../add.js";
import { button, entry, field, segments } from "../controls.js";
import { h } from "../dom.js";
import { indexAt } from "./session.js";

const TAPS_FORGOTTEN_MS = 2000;
const METERS = ["4/4", "3/4", "6/8"];

/** Tapping along writes the tempo into the input. */
function tapButton(input, player) {
  let tapsMs = [];
  return button("Tap", ({ timeStamp }) => {
    tapsMs = timeStamp - tapsMs.at(-1) < TAPS_FORGOTTEN_MS ? [...tapsMs, timeStamp] : [timeStamp];
    const speed = player.playing ? player.speed : 1;
    if (tapsMs.length > 2) input.value = Math.round((60_000 * (tapsMs.length - 1)) / (timeStamp - tapsMs[0]) / speed);
  });
}

export function songPanel(session) {
  const { song, player } = session;
  const count = (overrides) => session.change({ kind: "rhythm", ...overrides });
  const bpm = song.tempo_bpm;
  const tempo = entry("Tempo", bpm && Math.round(bpm), "Set", (text) => count({ tempo_bpm: Number(text) }), { type: "number", step: "any", required: true, placeholder: "BPM" });

  function shiftBars(by) {
    const beatS = song.beats_s[indexAt(song.beats_s, session.bars[session.barAt()].start_s) + by];
    return count({ downbeat_s: beatS ?? song.beats_s[indexAt(song.beats_s, session.bars[session.barAt()].end_s) + by] });
  }

  const hasBars = song.beats_s.length > 1 && session.bars.length > 0;
  const rename = (name) => (text) => session.change({ kind: name, text });
  return [
    field("Tempo", tempo),
    h(".line.after", null, bpm && [button("Half", () => count({ tempo_bpm: bpm / 2 })), button("Double", () => count({ tempo_bpm: bpm * 2 }))], tapButton(tempo.firstChild, player)),
    field("Metre", segments("meter", METERS.map((meter) => [meter, meter]), song.meter, (meter) => count({ meter }))),
    hasBars && field("Bar lines", h(".line", null, button("Earlier", () => shiftBars(-1)), button("Later", () => shiftBars(1)))),
    h(".line.after", null, button("The downbeat is here", () => count({ downbeat_s: player.timeS }), { title: "Press it as you hear beat 1, or pause there first" })),
    song.has_sound && field("Lyrics", button(song.words.length ? "Replace…" : "Add…", () => lyricsDialog(session.id, () => session.load()))),
    field("Title", entry("Title", song.title, "Set", rename("title"))),
    field("Artist", entry("Artist", song.artist, "Set", rename("artist"))),
  ];
}
