// How the song is shown. Nothing here changes the song itself.

import { button, checkbox, field, segments, stepper } from "../controls.js";
import { h } from "../dom.js";

const HIGHEST_CAPO = 11;
const SIZES = [0.85, 1, 1.2, 1.45];
const NOTATIONS = { letters: "Letters", nashville: "Nashville", roman: "Roman", german: "German", solfege: "Solfège" };

export function viewPanel(session) {
  const { view, song } = session;
  const set = (name) => (value) => session.setView({ [name]: value });
  const choose = (name, choices) => segments(name, choices, view[name], set(name));
  const stepCapo = (by) => set("capo")(Math.min(Math.max((view.capo === "auto" ? song.capo : view.capo) + by, 0), HIGHEST_CAPO));
  const isAuto = view.capo === "auto";
  const option = ([value, text]) => h("option", { value, selected: value === view.notation }, text);
  return [
    song.words.length > 0 && field("Show", choose("layout", [["bars", "Bars"], ["verses", "Lyrics"]])),
    field("Transpose", stepper("Transpose", view.transpose > 0 ? `+${view.transpose}` : String(view.transpose).replace("-", "−"), (by) => session.transposeBy(by))),
    view.transpose !== 0 && song.has_sound && checkbox("Shift the recording too", view.retune, { onchange: (event) => set("retune")(event.target.checked) }),
    field("Capo", h(".line", null,
      button("Auto", () => set("capo")(isAuto ? 0 : "auto"), { "aria-pressed": isAuto }),
      stepper("Capo", song.capo || "none", stepCapo))),
    field("Chords", choose("chords", [["simple", "Simple"], ["sevenths", "7ths"], ["full", "Full"]])),
    field("Diagrams", choose("diagrams", [["guitar", "Guitar"], ["ukulele", "Uke"], ["piano", "Piano"]])),
    field("Names", h("select", { "aria-label": "Notation", "data-key": "notation", onchange: (event) => set("notation")(event.target.value) }, Object.entries(NOTATIONS).map(option))),
    field("Size", choose("size", SIZES.map((size, at) => [size, ["S", "M", "L", "XL"][at]]))),
  ];
}
