// The mixer: a level, mute and solo for each stem, a metronome, and the chords as tones.

import { button, checkbox } from "../controls.js";
import { h, sentence } from "../dom.js";

/** Returns the panel's drawing function, and mute(index) for the keyboard. */
export function mixer(session) {
  const strips = [];

  function set(index, changes) {
    if (!session.song.stems[index]) return;
    strips[index] = { ...strip(index), ...changes };
    const all = session.song.stems.map((_, at) => strip(at));
    const anySolo = all.some((one) => one.solo);
    const levels = all.map((one) => ((anySolo ? one.solo : !one.mute) ? one.level : 0));
    session.player.remix({ levels: levels.every((level) => level === 1) ? null : levels });
    session.dispatchEvent(new Event("mix"));
  }

  const strip = (index) => strips[index] ?? { level: 1, mute: false, solo: false };
  const toggle = (index, name) => set(index, { [name]: !strip(index)[name] });

  function row(name, index) {
    const switchOf = (action) =>
      button(sentence(action), () => toggle(index, action), { "aria-pressed": strip(index)[action], "aria-label": `${sentence(action)} ${name}`, "data-key": `${action} ${name}` });
    const onchange = (event) => set(index, { level: Number(event.target.value) });
    return h(".strip", { class: session.player.mix.levels?.[index] === 0 && "silent" },
      h("strong", null, sentence(name)),
      h("input", { type: "range", max: 1, step: 0.05, value: strip(index).level, "aria-label": `Level of ${name}`, "data-key": name, onchange }),
      switchOf("mute"), switchOf("solo"));
  }

  function overlay(label, name) {
    const onchange = ({ target }) => {
      session[name] = target.checked;
      session.remix();
    };
    return checkbox(label, session[name], { onchange });
  }

  const draw = () => [
    stems(),
    session.song.beats_s.length > 0 && overlay("Click on every beat", "clicking"),
    overlay(session.song.is_score ? "Play the notes" : "Play the chords, to check them by ear", "sounding"),
  ];

  function stems() {
    const { song } = session;
    if (song.stems.length) return song.stems.map(row);
    if (!song.has_sound) return h("p.faint", null, "A take keeps its chords and no sound, so it has no stems.");
    const isQueued = song.jobs.some((job) => job.kind === "stems" && !job.error);
    return [
      h("p.faint", null, "Split the song into vocals, drums, bass and the rest, then mute your own part or hear it alone. You can play on meanwhile."),
      button(isQueued ? "Making stems…" : "Make stems", () => session.change({ kind: "stems" }), { class: "primary", disabled: isQueued }),
    ];
  }

  return { draw, mute: (index) => toggle(index, "mute") };
}
