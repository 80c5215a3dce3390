// One open song: what the server last said of it, how it is shown, and what is selected.

import * as api from "../api.js";
import { recall, remember } from "../settings.js";
import { Player } from "./player.js";

const POLL_MS = 400;
const STALE = 409;
const LETTER_COUNTRIES = /-(US|CA|MX)$/;
// Some of the view belongs to a song, and some to the player, who keeps it for every song.
const OF_SONG = { transpose: 0, capo: 0, chords: "full", retune: true };
const OF_PLAYER = {
  notation: "letters",
  diagrams: "guitar",
  paper: LETTER_COUNTRIES.test(navigator.language) ? "letter" : "a4",
  layout: "verses", // where there are words
  size: 1,
};

const pick = (from, like) => Object.fromEntries(Object.keys(like).map((name) => [name, from[name]]));

/** The index of the last item that has started, or -1. A seek may land a hair early, hence the slack. */
export function indexAt(items, timeS) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle].start_s ?? items[middle]) <= timeS + 0.02) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Events: "song" for a new sheet, "jobs" for progress, "select", "mix", and "panel" once that is drawn. */
export class Session extends EventTarget {
  song = null;
  bars = [];
  cells = [];
  clicking = false;
  sounding = null; // whether the chords are played too; a take has nothing else to hear
  selection = null; // {chord: {...}}, {word: index} or {section: block}
  #queue = Promise.resolve();
  #isWatching = false;

  constructor(id, signal) {
    super();
    Object.assign(this, { id, signal, path: `songs/${id}`, player: new Player(id, signal) });
    this.view = { ...OF_SONG, ...OF_PLAYER, ...recall("player", {}), ...recall(`song.${id}`, {}) };
  }

  on(names, listener) {
    for (const name of names.split(" ")) this.addEventListener(name, listener);
  }

  /** The part of the view that the server lays out by. */
  get query() {
    const { transpose, capo, chords, notation, diagrams, paper } = this.view;
    return { transpose, capo, chords, notation, diagrams, paper };
  }

  /** Requests go one at a time, so that each sees the sheet that the one before left. */
  #inTurn(ask) {
    const done = this.#queue.then(ask).then((song) => this.signal.aborted || this.#show(song));
    this.#queue = done.catch(() => {});
    return done;
  }

  #show(song) {
    this.song = song;
    this.sounding ??= !song.has_sound;
    this.bars = song.blocks.flatMap((block) => block.rows.flat());
    this.cells = this.bars.flatMap((bar) => bar.cells);
    this.remix();
    this.dispatchEvent(new Event("song"));
    this.#watchJobs();
  }

  /** The numbers of click and tones change with the song, so that a correction is heard at once. */
  remix() {
    const beats = Math.round(1000 * this.bars.reduce((sum, bar) => sum + bar.start_s, this.song.beats_s.length));
    this.player.remix({
      semitones: this.view.retune ? this.view.transpose : 0,
      click: this.clicking ? beats : null,
      tones: this.sounding ? this.song.revision : null,
    });
  }

  load() {
    return this.#inTurn(() => api.get(this.path, this.query));
  }

  setView(changes) {
    Object.assign(this.view, changes);
    remember("player", pick(this.view, OF_PLAYER));
    remember(`song.${this.id}`, pick(this.view, OF_SONG));
    return this.load();
  }

  transposeBy(semitones) {
    return this.setView({ transpose: Math.min(Math.max(this.view.transpose + semitones, -12), 12) });
  }

  async change(change) {
    try {
      await this.#inTurn(() => api.post(`${this.path}/changes`, { revision: this.song.revision, change }, this.query));
    } catch (error) {
      if (error.status === STALE) await this.load();
      throw error;
    }
  }

  select(selection) {
    this.selection = selection;
    this.dispatchEvent(new Event("select"));
  }

  async #watchJobs() {
    if (this.#isWatching) return;
    this.#isWatching = true;
    const unfinished = () => String(this.song.jobs.filter((job) => !job.error).map((job) => job.id));
    while (unfinished() && !this.signal.aborted) {
      await api.sleep(POLL_MS);
      const library = await api.get("library").catch(() => null); // a server that restarts takes the job up again
      if (!library) continue;
      const before = unfinished();
      this.song.jobs = library.jobs.filter((job) => job.song_id === this.id);
      this.dispatchEvent(new Event("jobs"));
      if (unfinished() !== before) await this.load().catch(() => {});
    }
    this.#isWatching = false;
  }

  barAt(timeS = this.player.timeS) {
    return Math.max(indexAt(this.bars, timeS), 0);
  }

  /** Loop from one bar to another, by their indices. */
  loopBars(first, last) {
    const within = (index) => this.bars[Math.min(Math.max(index, 0), this.bars.length - 1)];
    const [start, end] = [within(Math.min(first, last)), within(Math.max(first, last))];
    if (start) this.player.remix({ loopS: [start.start_s, end.end_s] });
  }

  /** The indices of the loop's first and last bar, or null. */
  get loopedBars() {
    const { loopS } = this.player.mix;
    return loopS && [this.barAt(loopS[0]), this.barAt(loopS[1] - 0.05)];
  }

  /** End the loop, or start one on the row that is playing. */
  toggleLoop() {
    const row = this.song.blocks.flatMap((block) => block.rows).find((bars) => bars.includes(this.bars[this.barAt()]));
    const loopS = this.player.mix.loopS || !row ? null : [row[0].start_s, row.at(-1).end_s];
    this.player.remix({ loopS });
  }

  /** Jump by bars or by chords. */
  step(items, by) {
    const target = items[Math.max(indexAt(items, this.player.timeS) + by, 0)];
    if (target) this.player.seek(target.start_s);
  }
}
