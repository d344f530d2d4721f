// A blob on a web server, read by range requests. It lives on the page, not in a
// worker, so that all the workers of a document share one cache.

import { eitherSignal, EngineError } from '../lib/errors.js';
import { concat, counted, discard, peek, readUpTo, spool } from '../lib/streams.js';
import { HEADER_BYTES, parseHeader, sameHeader } from './header.js';
import { retrying } from './http.js';
import { RangeCache } from './ranges.js';
import { resumable } from './resume.js';
import { readBlob } from './source.js';

/** @import { Resource } from './http.js' */
/** @import { Range, ReadOptions, Source, Transfer } from './source.js' */

/** No more than this is fetched on the word of a header that has not been checked. */
const MAX_PREFETCH = 32 << 20;

/** @implements {Source} */
export class RemoteSource {
  #resource;
  #head;
  #size;
  #cache;
  #closing = new AbortController();
  /** @type {Promise<Blob> | undefined} the whole file, once the host has refused a range */
  #copy;

  /**
   * @param {Resource} resource
   * @param {Uint8Array} head the start of the blob
   */
  constructor(resource, head) {
    const { size, tail } = parseHeader(head);
    this.#resource = resource;
    this.#head = head;
    this.#size = size;
    this.#cache = new RangeCache(size, (start, end, signal) => this.#fetch(start, end, signal), head);
    // The engine asks again for what fails here, and then reports it.
    if (tail[1] <= MAX_PREFETCH) this.read([tail]).catch(() => {});
  }

  /**
   * @param {Range[]} ranges
   * @param {ReadOptions} [options]
   */
  read(ranges, { ahead, signal } = {}) {
    return this.#cache.read(ranges, { ahead, signal: eitherSignal(this.#closing.signal, signal) });
  }

  /** @param {Transfer} transfer */
  async whole({ signal, onProgress }) {
    const stop = eitherSignal(this.#closing.signal, signal);
    const file = await retrying(async () => {
      const body = resumable(this.#resource, await this.#resource.get({ signal: stop }), stop);
      return spool(counted(body, (done) => onProgress?.({ done, total: this.#size, phase: 'download' })));
    }, stop);
    if (!sameHeader(this.#head, await readBlob(file, 0, HEADER_BYTES))) throw this.#changed();
    if (file.size < this.#size) {
      const sizes = `${file.size.toLocaleString('en')} of its ${this.#size.toLocaleString('en')} bytes`;
      throw new EngineError(`The blob on ${this.#resource.url.host} is cut short: it has ${sizes}.`);
    }
    return file;
  }

  async explainDamage() {
    this.#cache.clear(); // If the damage happened on the way, another try should not meet it again.
    const changed = await this.#hasChanged().catch(() => false);
    return changed ? this.#changed() : undefined;
  }

  close() {
    this.#closing.abort();
    this.#cache.clear();
  }

  /**
   * @param {number} start
   * @param {number} end
   * @param {AbortSignal} [signal]
   */
  async #fetch(start, end, signal) {
    const parts = [];
    // A host may send less than it was asked for, and leave us to ask for the rest.
    for (let at = start; at < end; ) {
      const part = this.#copy ? undefined : await retrying(() => this.#fetchRange(at, end, signal), signal);
      if (!part) return this.#readCopy(start, end);
      parts.push(part);
      at += part.length;
    }
    return parts.length === 1 ? parts[0] : concat(parts);
  }

  /**
   * @param {number} start
   * @param {number} end
   */
  async #readCopy(start, end) {
    this.#copy ??= this.whole({}).catch((error) => {
      this.#copy = undefined;
      throw error;
    });
    return readBlob(await this.#copy, start, end - start);
  }

  /**
   * Returns the bytes [start, end), or the first few of them.
   * @param {number} start
   * @param {number} end
   * @param {AbortSignal} [signal]
   * @returns {Promise<Uint8Array | undefined>} undefined if the host no longer serves ranges, as a CDN's cold edge may not
   */
  async #fetchRange(start, end, signal) {
    const { status, body } = await this.#resource.get({ range: [start, end], signal });
    if (status === 200) {
      discard(body);
      return undefined;
    }
    const part = await readUpTo(body, end - start);
    if (status === 206 && part.length > 0 && part.length <= end - start) return part;
    // The file is shorter than its header said.
    if (await this.#hasChanged()) throw this.#changed();
    throw new EngineError(`The blob on ${this.#resource.url.host} is cut short. Was its upload interrupted?`, {
      retryable: true,
    });
  }

  /** A header holds a hash of the content, which serves where a host hides its ETag or has none. */
  async #hasChanged() {
    const reply = await this.#resource.get({ range: [0, HEADER_BYTES], signal: this.#closing.signal });
    const [start, rest] = await peek(reply.body, HEADER_BYTES);
    discard(rest);
    return !sameHeader(this.#head, start);
  }

  #changed() {
    const message = `The file on ${this.#resource.url.host} has changed since it was opened. Open it again.`;
    return new EngineError(message, { code: 'changed' });
  }
}
