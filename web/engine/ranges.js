// A bounded cache in front of a slow reader of byte ranges. It knows nothing of HTTP.

import { concat } from '../lib/streams.js';

/** @import { Range, ReadOptions } from './source.js' */

/** The unit of caching, in bytes. The sizes after it count chunks. */
const CHUNK = 4096;
const CAPACITY = (48 << 20) / CHUNK;
/** A gap that costs less to fetch than a second request does. */
const MAX_GAP = 2;
const MIN_AHEAD = (64 << 10) / CHUNK;
const MAX_AHEAD = (4 << 20) / CHUNK;

export class RangeCache {
  #size;
  #fetch;
  /** @type {Map<number, Promise<Uint8Array>>} chunks that have come or are coming, least recently used first */
  #chunks = new Map();

  /**
   * @param {number} size the file's length
   * @param {(start: number, end: number, signal?: AbortSignal) => Promise<Uint8Array>} fetch gives exactly the bytes [start, end)
   * @param {Uint8Array} head the start of the file, which the caller has already
   */
  constructor(size, fetch, head) {
    this.#size = size;
    this.#fetch = fetch;
    for (let chunk = 0; (chunk + 1) * CHUNK <= head.length; chunk++) {
      this.#chunks.set(chunk, Promise.resolve(head.subarray(chunk * CHUNK, (chunk + 1) * CHUNK)));
    }
  }

  /**
   * Reads the ranges in parallel, with one request for each group of neighbours.
   * @param {Range[]} ranges
   * @param {ReadOptions} [options]
   * @returns {Promise<Uint8Array<ArrayBuffer>[]>}
   */
  read(ranges, { ahead = false, signal } = {}) {
    const spans = ranges.map((range) => this.#chunksOf(range));
    this.#request(spans.flat(), signal);
    const parts = ranges.map((range, i) => this.#assemble(range, spans[i]));
    if (ahead) for (const span of spans) this.#readAhead(span, signal);
    this.#evict();
    return Promise.all(parts).catch((error) => {
      // A request ends with the reader that made it, so one that shared it must make its own.
      if (error.name === 'AbortError' && !signal?.aborted) return this.read(ranges, { ahead, signal });
      throw error;
    });
  }

  clear() {
    this.#chunks.clear();
  }

  /** @param {Range} range */
  #chunksOf([offset, length]) {
    const end = Math.min(offset + length, this.#size);
    return offset < end ? sequence(Math.floor(offset / CHUNK), Math.ceil(end / CHUNK)) : [];
  }

  /**
   * Starts to fetch those of the chunks that are missing.
   * @param {number[]} chunks
   * @param {AbortSignal} [signal]
   */
  #request(chunks, signal) {
    const missing = [...new Set(chunks)].filter((chunk) => !this.#chunks.has(chunk)).sort((a, b) => a - b);
    for (let first = 0, next = 1; first < missing.length; next++) {
      if (next < missing.length && missing[next] - missing[next - 1] <= MAX_GAP + 1) continue;
      this.#fetchRun(missing[first], missing[next - 1] + 1, signal);
      first = next;
    }
  }

  /**
   * @param {number} from
   * @param {number} to
   * @param {AbortSignal} [signal]
   */
  #fetchRun(from, to, signal) {
    const run = this.#fetch(from * CHUNK, Math.min(to * CHUNK, this.#size), signal);
    for (let chunk = from; chunk < to; chunk++) {
      if (this.#chunks.has(chunk)) continue;
      // A copy, so that one chunk does not keep its whole run in memory.
      const bytes = run.then((all) => all.slice((chunk - from) * CHUNK, (chunk - from + 1) * CHUNK));
      bytes.catch(() => this.#chunks.delete(chunk));
      this.#chunks.set(chunk, bytes);
    }
  }

  /**
   * @param {Range} range
   * @param {number[]} span its chunks
   */
  async #assemble([offset, length], span) {
    const chunks = await Promise.all(span.map((chunk) => this.#use(chunk)));
    const start = offset % CHUNK;
    return concat(chunks).subarray(start, start + length);
  }

  /** @param {number} chunk */
  #use(chunk) {
    const bytes = /** @type {Promise<Uint8Array>} */ (this.#chunks.get(chunk));
    this.#chunks.delete(chunk);
    this.#chunks.set(chunk, bytes);
    return bytes;
  }

  /**
   * A scan leaves cached chunks behind it, and is taken to go on as far again.
   * That needs no state, so it serves any number of scans at once.
   * @param {number[]} span
   * @param {AbortSignal} [signal]
   */
  #readAhead(span, signal) {
    let behind = 0;
    while (behind < MAX_AHEAD && this.#chunks.has(span[0] - behind - 1)) behind++;
    if (behind < MIN_AHEAD) return;

    const from = span[0] + span.length;
    const window = sequence(from, Math.min(from + behind, Math.ceil(this.#size / CHUNK)));
    // Waiting until half of the window is used keeps the requests large.
    const gap = window.findIndex((chunk) => !this.#chunks.has(chunk));
    if (gap >= 0 && gap < behind / 2) this.#request(window, signal);
  }

  #evict() {
    for (const chunk of this.#chunks.keys()) {
      if (this.#chunks.size <= CAPACITY) break;
      this.#chunks.delete(chunk);
    }
  }
}

/**
 * Returns the integers in [from, to).
 * @param {number} from
 * @param {number} to
 */
function sequence(from, to) {
  return Array.from({ length: to - from }, (_, i) => from + i);
}
