// Shows the screen that the address names. Each screen stops its own work when its signal aborts.

import { toast } from "./dom.js";
import { libraryScreen } from "./library.js";
import { liveScreen } from "./live/screen.js";
import { songScreen } from "./song/screen.js";

let leaving = null;

function show() {
  leaving?.abort();
  leaving = new AbortController();
  document.querySelector("dialog")?.close();
  document.title = "sheetgen";
  const songId = location.hash.match(/^#\/song\/(\w+)$/)?.[1];
  const screen = songId ? songScreen : location.hash === "#/live" ? liveScreen : libraryScreen;
  document.getElementById("screen").replaceChildren(screen(leaving.signal, songId));
}

addEventListener("hashchange", show);
addEventListener("unhandledrejection", (event) => {
  toast(event.reason.message);
  if ("status" in event.reason) event.preventDefault(); // the server's refusal, and no fault of the page
});
// Otherwise a file that is dropped beside its target takes the page's place.
for (const name of ["dragover", "drop"]) {
  addEventListener(name, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
}
show();
