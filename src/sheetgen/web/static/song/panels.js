// The tabs and the panel that they open: beside the sheet, or on a phone under it. An editor takes its place.

import { iconButton } from "../controls.js";
import { fill, h } from "../dom.js";
import { icon } from "../icons.js";
import { chordEditor } from "./chord_editor.js";
import { downloadPanel } from "./download_panel.js";
import { songPanel } from "./song_panel.js";
import { sectionEditor, wordEditor } from "./text_editors.js";
import { viewPanel } from "./view_panel.js";

const SIDE_BY_SIDE = matchMedia("(min-width: 860px) and (min-height: 521px)"); // as in screen.css
const HAS_KEYBOARD = matchMedia("(hover: hover)");

export function panels(session, mixer) {
  const TABS = {
    View: ["view", viewPanel],
    Stems: ["stems", mixer.draw],
    Song: ["edit", songPanel],
    Download: ["download", downloadPanel],
  };
  const [tabs, panel] = [h("nav.tabs", { "aria-label": "Tools" }), h("aside.panel", { hidden: true })];
  let chosen = null;
  let drawing = 0;

  async function editor() {
    const { chord, section } = session.selection;
    const made = await (chord ? chordEditor : section ? sectionEditor : wordEditor)(session);
    const close = iconButton("close", "Close", () => session.select(null));
    return made && [h("header", null, h("h2", null, made[0]), close), made[1]];
  }

  async function draw() {
    if (!session.song) return;
    const turn = ++drawing;
    const editing = session.selection && (await editor());
    if (turn !== drawing) return;
    const open = editing ? null : (chosen ?? (SIDE_BY_SIDE.matches ? "View" : null));
    const choose = (name) => () => {
      chosen = name === open && !SIDE_BY_SIDE.matches ? null : name;
      session.select(null);
    };
    fill(tabs, Object.entries(TABS).map(([name, [picture]]) =>
      h("button", { "aria-expanded": name === open, "data-key": name, onclick: choose(name) }, icon(picture), name)));
    fill(panel, editing || (open && TABS[open][1](session)));
    panel.hidden = !editing && !open;
    session.dispatchEvent(new Event("panel"));
  }

  session.on("song mix", draw);
  session.on("select", async () => {
    await draw();
    // A phone's keyboard would cover the choices.
    if (HAS_KEYBOARD.matches && !panel.contains(document.activeElement)) panel.querySelector("[data-first]")?.select();
  });
  SIDE_BY_SIDE.addEventListener("change", draw, { signal: session.signal });
  return [tabs, panel];
}
