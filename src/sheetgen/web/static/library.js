// The first screen: songs and takes, and the way to add one.

import { addDialog } from "./add.js";
import * as api from "./api.js";
import { button, iconButton, jobProgress } from "./controls.js";
import { clock, dialog, fill, h, sentence } from "./dom.js";
import { icon } from "./icons.js";
import { themeButton } from "./theme.js";

const BUSY_POLL_MS = 400;
const IDLE_POLL_MS = 3000;
const SEARCH_FROM_SONGS = 6;

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const hue = (text) => [...text].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)) % 360, 7);

function confirmDelete(song, done) {
  const remove = async () => {
    asking.close();
    await api.remove(`songs/${song.id}`);
    done();
  };
  const asking = dialog("Delete this for good?",
    h("p", null, h("bdi", null, song.title), " will be gone, with its corrections."),
    h(".actions", null, button("Keep", () => asking.close()), button("Delete", remove, { class: "primary" })));
}

function row(song, jobs, refresh) {
  const job = jobs.find((one) => one.song_id === song.id && !(one.error && song.ready));
  const facts = [song.artist, song.tempo_bpm && `${Math.round(song.tempo_bpm)} BPM`, song.has_lyrics && "lyrics"];
  const day = new Date(song.added_s * 1000).toLocaleDateString([], { day: "numeric", month: "short" });
  const below = job?.error ? h("span.problem", null, sentence(job.error))
    : job ? jobProgress(job)
    : h("span.faint", null, h("bdi", null, [...facts, day].filter(Boolean).join(" · ")));
  return h("li", null,
    h("a", { href: song.ready && `#/song/${song.id}`, "data-key": song.id },
      h("span.tile", { "--hue": hue(song.title), title: song.key && "Key" }, song.is_take ? icon("microphone") : song.key || icon("note")),
      h("span.about", null, h("strong", null, h("bdi", null, song.title || "Untitled")), below),
      song.ready && h("span.faint.figures", null, clock(song.duration_s))),
    iconButton("trash", `Delete ${song.title}`, () => confirmDelete(song, refresh)));
}

export function libraryScreen(signal) {
  let library = null;
  let awaited = null; // the song that was just added here, and opens when it is ready
  let timer;
  const list = h("ul.songs");
  const search = h("input", { type: "search", placeholder: "Search", "aria-label": "Search", hidden: true, oninput: draw });

  function draw() {
    const wanted = plain(search.value);
    const songs = library.songs.filter((song) => plain(`${song.title} ${song.artist ?? ""}`).includes(wanted));
    search.hidden = library.songs.length < SEARCH_FROM_SONGS && !wanted;
    const nothing = wanted ? "Nothing matches." : "Songs that you add, and takes that you play live, are kept here.";
    fill(list, songs.length ? songs.map((song) => row(song, library.jobs, refresh)) : h("li.nothing", null, nothing));
  }

  async function refresh() {
    try {
      const fresh = await api.get("library");
      const changed = JSON.stringify(fresh) !== JSON.stringify(library);
      library = fresh;
      if (changed) draw();
      const isReady = library.songs.some((song) => song.id === awaited && song.ready);
      if (isReady && !signal.aborted && !document.querySelector("dialog")) location.hash = `#/song/${awaited}`;
      if (isReady) awaited = null;
    } finally {
      clearTimeout(timer);
      const isBusy = library?.jobs.some((job) => !job.error);
      if (!signal.aborted) timer = setTimeout(refresh, isBusy ? BUSY_POLL_MS : IDLE_POLL_MS);
    }
  }

  async function add(files) {
    if (!files.length) return;
    addDialog(files, library ?? (await api.get("library")), (ids) => {
      awaited = ids.length === 1 ? ids[0] : null;
      refresh();
    });
  }

  const picker = h("input", { type: "file", multiple: true, hidden: true, "aria-label": "Recordings" });
  picker.onchange = () => {
    add([...picker.files]);
    picker.value = "";
  };
  const dragging = (isOver) => () => screen.classList.toggle("dragging", isOver);
  const ondrop = (event) => {
    dragging(false)();
    add([...event.dataTransfer.files]);
  };
  const screen = h(".library", { ondragover: dragging(true), ondragleave: dragging(false), ondrop },
    h("header", null, h("img", { src: "static/icon.svg", alt: "" }), h("h1", null, "sheetgen"), themeButton()),
    h("main", null,
      h(".starts", null,
        h("button.start.drop", { onclick: () => picker.click() }, icon("upload"),
          h("strong", null, "Add a recording"), h("span", null, "Drop or choose any audio or video file")),
        h("a.start", { href: "#/live" }, icon("microphone"),
          h("strong", null, "Play live"), h("span", null, "See each chord as you strum"))),
      picker,
      h(".heading", null, h("h2", null, "Library"), search),
      list));
  signal.addEventListener("abort", () => clearTimeout(timer));
  refresh();
  return screen;
}
