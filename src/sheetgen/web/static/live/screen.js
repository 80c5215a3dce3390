// The live view: the chord that is being played, its pitch classes, and the sheet so far.

import * as api from "../api.js";
import { keepAwake } from "../awake.js";
import { backLink, chordName, diagram } from "../controls.js";
import { clock, fill, h, sentence } from "../dom.js";
import { icon } from "../icons.js";
import { recall, remember } from "../settings.js";
import { themeButton } from "../theme.js";
import { listen } from "./stream.js";

const PITCHES = ["C", "C♯", "D", "E♭", "E", "F", "F♯", "G", "A♭", "A", "B♭", "B"];
const MOST_SHOWN = 400; // of the chords so far; the take has them all

function stage() {
  const now = h(".heard", { "aria-live": "polite" });
  const bars = PITCHES.map(() => h("i"));
  const profile = h(".profile", { "aria-hidden": true }, PITCHES.map((name, at) => h("div", null, h("span", null, bars[at]), name)));
  const say = (text) => fill(now, h("p.faint", null, text));
  function show(chord) {
    if (chord.kind === "rest") return say("Listening…");
    const name = chord.kind === "note" ? { root: chord.name.root } : chord.name;
    fill(now, h(".big", { "--letters": chord.text.length }, chordName(name), chord.kind === "note" && h("span.label", null, "single note")), diagram(chord));
  }
  // By square roots, or the loudest note would hide the rest of the chord.
  const setProfile = (levels) => bars.forEach((bar, at) => (bar.style.scale = `1 ${Math.sqrt(levels[at] ?? 0)}`));
  return { element: h(".stage", null, now, profile), say, show, setProfile };
}

function soFar() {
  const element = h("ol.so-far", { "aria-label": "The sheet so far", tabindex: 0 });
  function add(chord) {
    if (chord.kind === "rest") return;
    const name = chordName(chord.kind === "note" ? { root: chord.name.root } : chord.name);
    element.append(h("li", { class: chord.kind === "note" && "lone" }, name, h("span.figures", null, clock(chord.time_s))));
    if (element.children.length > MOST_SHOWN) element.firstChild.remove();
    element.scrollTop = element.scrollHeight;
  }
  return { element, add };
}

export function liveScreen(signal) {
  const [heard, sheet] = [stage(), soFar()];
  const source = h("select", { "aria-label": "Listen to", onchange: () => remember("device", source.value) }, h("option", { value: "" }, "This microphone"));
  const [elapsed, problem] = [h("span.figures.faint"), h("p.problem", { role: "alert" })];
  const open = h("a.button", { hidden: true }, "Open the take");
  const toggle = h("button.button.primary", { onclick: () => (listening ? listening.abort() : start()) });
  let listening = null;

  function drawControls() {
    fill(toggle, icon(listening ? "stop" : "microphone"), listening ? "Stop" : "Listen");
    source.disabled = Boolean(listening);
    open.hidden = Boolean(listening) || !open.href;
    heard.say(listening ? "Listening…" : open.href ? "Kept in the library." : "Press Listen and play. The chords are kept as a take; the sound is not.");
    heard.setProfile([]);
    keepAwake(Boolean(listening));
  }

  function onMessage({ time_s, profile, news, take, warning }) {
    if (warning) return fill(problem, sentence(warning));
    if (news.length) fill(problem);
    if (take) open.href = `#/song/${take}`;
    if (profile) heard.setProfile(profile);
    if (elapsed.textContent !== clock(time_s)) elapsed.textContent = clock(time_s);
    news.forEach(sheet.add);
    if (news.length) heard.show(news.at(-1));
  }

  async function start() {
    const { notation, diagrams = "guitar" } = recall("player", {});
    listening = new AbortController();
    open.removeAttribute("href");
    for (const element of [sheet.element, problem, elapsed]) fill(element);
    drawControls();
    await listen({ device: source.value || null, notation, diagrams }, onMessage, listening.signal)
      .catch((error) => (problem.textContent = sentence(error.message)));
    listening = null;
    drawControls();
  }

  api.get("devices").then(({ names }) =>
    source.append(...names.map((name) => h("option", { value: name, selected: name === recall("device") }, `Server · ${name}`))));
  signal.addEventListener("abort", () => listening?.abort());
  addEventListener("keydown", (event) => {
    if (event.key !== " " || event.target.matches("button, select")) return;
    event.preventDefault();
    toggle.click();
  }, { signal });
  document.title = "Live · sheetgen";
  drawControls();
  return h(".live", null,
    h("header.top", null, backLink(), h(".about", null, h("h1", null, "Live")), elapsed, themeButton()),
    h("main", null, heard.element, sheet.element),
    h("footer", null, problem, h(".line", null, source, open, toggle)));
}
