// The screen of one song: puts its parts together, with the heading and what the server has to say.

import { backLink, iconButton, jobProgress } from "../controls.js";
import { fill, h, sentence } from "../dom.js";
import { themeButton } from "../theme.js";
import { follow } from "./follow.js";
import { listenToKeys, showKeys } from "./keys.js";
import { nowAndNext } from "./now.js";
import { panels } from "./panels.js";
import { Session } from "./session.js";
import { mixer } from "./stems_panel.js";
import { transport } from "./transport.js";

const JOB_NAMES = { stems: "Stems", rhythm: "New bars", lyrics: "Lyrics" };
const HINT = "Tap a bar to jump there. While paused, tap a chord, a word or a section’s name to correct it. A “?” marks a chord that sheetgen is unsure of.";

function heading(session) {
  const element = h("header.top", null, backLink());
  session.on("song", () => {
    const { title, artist, facts, can_undo, can_redo } = session.song;
    document.title = `${title || "Untitled"} · sheetgen`;
    fill(element,
      backLink(),
      h(".about", null,
        h("h1", null, h("bdi", null, title || "Untitled"), artist && h("bdi.artist", null, artist)),
        h("p.facts", null, facts.map((fact) => h("span", null, fact)))),
      iconButton("undo", "Undo", () => session.change({ kind: "undo" }), { disabled: !can_undo }),
      iconButton("redo", "Redo", () => session.change({ kind: "redo" }), { disabled: !can_redo }),
      h(".roomy", null, iconButton("keys", "Keys", showKeys), themeButton()));
  });
  return element;
}

function messages(session) {
  const [notices, work] = [h(".notices", { role: "status" }), h(".work")];
  session.on("song", () => {
    const failures = session.song.jobs.filter((job) => job.error).map((job) => `${JOB_NAMES[job.kind]}: ${job.error}`);
    const texts = [...failures, ...session.song.notices];
    fill(notices, texts.length > 0 && [
      h("div", null, texts.map((text) => h("p", null, sentence(text)))),
      iconButton("close", "Dismiss", () => session.change({ kind: "dismiss" })),
    ]);
  });
  session.on("song jobs", () => {
    const waiting = session.song.jobs.filter((job) => !job.error);
    fill(work, waiting.map((job) => h(".line", null, h("strong", null, JOB_NAMES[job.kind]), jobProgress(job))));
  });
  return h(".messages", null, notices, work);
}

export function songScreen(signal, id) {
  const session = new Session(id, signal);
  const stems = mixer(session);
  const sheet = h(".sheet");
  const scroller = h("main.scroller", { tabindex: 0, "aria-label": "Sheet" }, sheet, h("p.hint.faint", null, HINT));
  const [tabs, panel] = panels(session, stems);
  const screen = h(".song.loading", null, heading(session), nowAndNext(session), messages(session), scroller, transport(session), tabs, panel);
  session.on("song", () => {
    screen.classList.remove("loading");
    sheet.style.setProperty("--size", session.view.size);
  });
  follow(session, scroller, sheet);
  listenToKeys(session, stems);
  session.load().catch((error) =>
    fill(screen, h("header.top", null, backLink(), h("p.problem", null, sentence(error.message)))));
  return screen;
}
