// Runs on the browser's audio thread, and hands the microphone over in short pieces.

const PIECE_S = 0.02;

registerProcessor("capture", class extends AudioWorkletProcessor {
  #piece = new Float32Array(128 * Math.ceil((PIECE_S * sampleRate) / 128));
  #filled = 0;

  process([[samples]]) {
    for (const sample of samples ?? []) {
      this.#piece[this.#filled++] = sample;
      if (this.#filled < this.#piece.length) continue;
      this.port.postMessage(this.#piece.buffer);
      this.#filled = 0;
    }
    return true;
  }
});
