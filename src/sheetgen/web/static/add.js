// The dialogs that send a recording, or lyrics for one that is already there.

import * as api from "./api.js";
import { button, checkbox, field } from "./controls.js";
import { dialog, h, sentence } from "./dom.js";

const LANGUAGES = "ar ca cs da de el en es fi fr he hi hu id it ja ko nl no pl pt ro ru sv tr uk vi zh".split(" ");

function languages() {
  const names = new Intl.DisplayNames("en", { type: "language" });
  const named = LANGUAGES.map((code) => [names.of(code), code]).sort();
  return h("select", { name: "language", "aria-label": "Language of the lyrics" },
    [["Detect", ""], ...named].map(([name, value]) => h("option", { value }, name)));
}

const isText = (file) => /\.(txt|lrc)$/i.test(file.name);

/** The fields for lyrics, and a function that puts them in a form. A file goes as it is, in any encoding. */
function lyricsFields({ hears_words: hearsWords }, droppedFile) {
  let file = droppedFile;
  const placeholder = "Paste the words, one line as it is sung. sheetgen finds their times.";
  const text = h("textarea", { rows: 7, dir: "auto", placeholder, "aria-label": "Lyrics", hidden: Boolean(file) });
  const chosen = h("span.faint", null, file?.name);
  const picker = h("input", { type: "file", accept: ".txt,.lrc", hidden: true, "aria-label": "Lyrics file" });
  picker.onchange = () => {
    [file] = picker.files;
    text.hidden = Boolean(file);
    chosen.textContent = file?.name ?? "";
  };
  const fields = [
    text,
    h(".line", null, button("Use a .txt or .lrc file", () => picker.click(), { class: "quiet" }), chosen, picker),
    hearsWords && checkbox("With no lyrics given, guess them from the singing (slow)", false, { name: "auto" }),
    field("Language", languages()),
  ];
  const addTo = (form) => (file || text.value.trim()) && form.set("lyrics", file ?? new Blob([text.value]));
  return [fields, addTo];
}

/** A dialog that stays open while `send` works, and shows what went wrong. */
function sendingDialog(title, action, fields, send) {
  const problem = h("p.problem", { role: "alert" });
  const progress = h("progress", { hidden: true, "aria-label": "Sending" });
  const submit = h("button.button.primary", { autofocus: true }, action);
  const onsubmit = async (event) => {
    event.preventDefault();
    [submit.disabled, progress.hidden, problem.textContent] = [true, false, ""];
    try {
      await send(new FormData(event.target), (share) => (progress.value = share));
      open.close();
    } catch (error) {
      [submit.disabled, progress.hidden, problem.textContent] = [false, true, sentence(error.message)];
    }
  };
  const actions = h(".actions", null, button("Cancel", () => open.close()), submit);
  const open = dialog(title, h("form.stack", { onsubmit }, fields, problem, progress, actions));
}

export function addDialog(files, library, added) {
  const largestMb = library.largest_mb;
  const recordings = files.some((file) => !isText(file)) ? files.filter((file) => !isText(file)) : files;
  const isOne = recordings.length === 1;
  const [lyrics, addLyrics] = lyricsFields(library, files.find((file) => !recordings.includes(file)));
  const fields = [
    h("p.faint", null, h("bdi", null, isOne ? recordings[0].name : `${recordings.length} recordings`)),
    isOne && [h("span.label", null, "Lyrics, if you like"), lyrics],
    checkbox("Also write down the melody, for MusicXML and MIDI", false, { name: "melody" }),
  ];
  const ids = [];
  sendingDialog("Add a recording", "Transcribe", fields, async (form, onShare) => {
    const large = recordings.find((file) => file.size > largestMb * 1e6);
    if (large) throw new Error(`“${large.name}” is over ${largestMb} MB; convert it to mp3 or flac first`);
    if (isOne) addLyrics(form);
    for (const file of recordings.slice(ids.length)) {
      form.set("recording", file);
      ids.push((await api.upload("songs", form, (share) => onShare((ids.length + share) / recordings.length))).id);
    }
    added(ids);
  });
}

export async function lyricsDialog(songId, queued) {
  const [fields, addLyrics] = lyricsFields(await api.get("library"));
  sendingDialog("Lyrics", "Find their times", fields, async (form, onShare) => {
    addLyrics(form);
    await api.upload(`songs/${songId}/lyrics`, form, onShare);
    queued();
  });
}
