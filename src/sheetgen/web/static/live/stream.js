// One spell of listening: the socket, and this device's microphone unless a device of the server's is named.

import * as api from "../api.js";

// These are made for speech, and take a ringing chord for noise.
const UNPROCESSED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
const BEHIND_S = 10;
const REFUSALS = {
  NotAllowedError: "the microphone is not allowed; allow it in the browser's settings for this page",
  NotFoundError: "this device has no microphone; plug one in",
  NotReadableError: "the microphone is busy; close the program that uses it",
};

async function microphone(signal, fail) {
  if (!navigator.mediaDevices) throw new Error("a browser gives its microphone only over HTTPS; use 'sheetgen serve --lan'");
  const context = new AudioContext(); // now, while Safari still counts the tap
  const whenOver = (end) => (signal.aborted ? end() : signal.addEventListener("abort", end));
  whenOver(() => context.close());
  const stream = await navigator.mediaDevices.getUserMedia({ audio: UNPROCESSED })
    .catch((error) => Promise.reject(new Error(REFUSALS[error.name] ?? error.message)));
  const [track] = stream.getTracks();
  whenOver(() => track.stop());
  track.onended = () => fail(new Error("the microphone was unplugged; what you played is kept"));
  await context.audioWorklet.addModule("static/live/capture.js");
  const capture = new AudioWorkletNode(context, "capture", { channelCount: 1, channelCountMode: "explicit" });
  context.createMediaStreamSource(stream).connect(capture).connect(context.destination); // which hears silence
  await context.resume();
  return { rateHz: context.sampleRate, port: capture.port };
}

/** Calls `onMessage` for each frame. Settles when `wanted` aborts, the source ends, or something fails. */
export function listen(query, onMessage, wanted) {
  const over = new AbortController();
  return new Promise((resolve, reject) => {
    async function start() {
      const input = query.device ? null : await microphone(over.signal, reject);
      if (over.signal.aborted) return;
      const socket = new WebSocket(new URL(api.url("live", { ...query, rate_hz: input?.rateHz }), location.href.replace(/^http/, "ws")));
      over.signal.addEventListener("abort", () => socket.close());
      socket.onclose = ({ code }) => (code === 1000 ? resolve() : reject(new Error(api.UNREACHABLE)));
      socket.onmessage = ({ data }) => {
        const message = JSON.parse(data);
        if (message.error) reject(new Error(message.error));
        else onMessage(message);
      };
      if (!input) return;
      input.port.onmessage = ({ data }) => {
        if (socket.bufferedAmount > 4 * input.rateHz * BEHIND_S) reject(new Error("the network is too slow; move closer to the router"));
        else if (socket.readyState === WebSocket.OPEN) socket.send(data);
      };
    }
    wanted.addEventListener("abort", () => resolve());
    start().catch(reject);
  }).finally(() => over.abort());
}
