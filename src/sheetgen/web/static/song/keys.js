// The keyboard.

import { button } from "../controls.js";
import { dialog, h } from "../dom.js";
import { selectChord } from "./chord_editor.js";
import { indexAt } from "./session.js";
import { SPEED_STEP } from "./transport.js";

const HELP = [
  [["Space"], "play or pause"],
  [["←", "→"], "a bar back or on; with Shift, a chord"],
  [["Home"], "to the start"],
  [["L"], "loop this row, or end the loop"],
  [["[", "]"], "start or end the loop at this bar"],
  [["−", "+"], "slower, faster"],
  [["T"], "transpose up; with Shift, down"],
  [["1", "2", "3", "4"], "mute a stem"],
  [["C", "W", "S"], "correct this chord, word or section"],
  [["Z"], "undo; with Shift, redo"],
  [["Esc"], "close the editor"],
];

export function showKeys() {
  const rows = HELP.map(([keys, meaning]) => [h("dt", null, keys.map((key) => h("kbd", null, key))), h("dd", null, meaning)]);
  const open = dialog("Keys", h("dl.keys", null, rows), h(".actions", null, button("Close", () => open.close())));
}

function actionFor(session, mixer, { key, shiftKey }) {
  const { player, song, cells } = session;
  const at = (items) => Math.max(indexAt(items, player.timeS), 0);
  const steps = shiftKey ? cells.filter((cell) => !cell.held) : session.bars;
  const bar = session.barAt();
  const [first, last] = session.loopedBars ?? [bar, bar];
  const faster = () => player.setSpeed(player.speed + SPEED_STEP);
  if (/^[1-4]$/.test(key)) return () => mixer.mute(key - 1);
  return {
    " ": () => player.toggle(),
    arrowleft: () => session.step(steps, -1),
    arrowright: () => session.step(steps, 1),
    home: () => player.seek(0),
    l: () => session.toggleLoop(),
    "[": () => session.loopBars(bar, Math.max(last, bar + 3)),
    "]": () => session.loopBars(first, bar),
    "-": () => player.setSpeed(player.speed - SPEED_STEP),
    "+": faster,
    "=": faster,
    t: () => session.transposeBy(shiftKey ? -1 : 1),
    c: () => cells.length && selectChord(session, cells[at(cells)]),
    w: () => song.words.length && session.select({ word: at(song.words) }),
    s: () => song.blocks[at(song.blocks)]?.label && session.select({ section: song.blocks[at(song.blocks)] }),
    z: () => session.change({ kind: shiftKey ? "redo" : "undo" }),
    "?": showKeys,
  }[key.toLowerCase()];
}

export function listenToKeys(session, mixer) {
  const options = { signal: session.signal };
  let isTabbing = false; // then Space presses the control in focus; after a click, it plays
  addEventListener("pointerdown", () => (isTabbing = false), options);
  addEventListener("keydown", (event) => {
    const { key, target } = event;
    isTabbing ||= key === "Tab";
    if (!session.song || document.querySelector("dialog")) return;
    if (key === "Escape") return session.select(null);
    const isCommand = event.ctrlKey || event.metaKey;
    const isBrowsers = !event.getModifierState("AltGraph") && (isCommand ? key.toLowerCase() !== "z" : event.altKey && key.length > 1);
    // An empty text field has no use for Space or undo, and the editor leaves the focus in one.
    const isText = target.matches("input:not([type=range], [type=checkbox]), select") && (target.value || !(key === " " || isCommand));
    const isControls = key === " " ? isTabbing && target.matches("button, [type=checkbox]") : target.matches(".strip input") && key.length > 1;
    const action = !(isBrowsers || isText || isControls) && actionFor(session, mixer, event);
    if (!action) return;
    event.preventDefault();
    action();
  }, options);
}
