// The packer's end of the writer.

import { awaitedLater } from '../../lib/errors.js';
import { BUFFER_BYTES, borrow, release } from './buffers.js';

/** @import { Link } from '../../workers/link.js' */
/** @import { StoragePath, WriterCalls } from '../protocol.js' */
/** @import { Bytes } from './buffers.js' */

/** How many buffers the writer may fall behind before the packer waits for it. */
const MAX_BEHIND = 4;

/** Gathers small writes into large ones, as each may be a call to another process. */
export class Sink {
  #writer;
  /** @type {Promise<Bytes>[]} the requests whose success is not yet known */
  #sent = [];
  #opened;
  #buffer = borrow(BUFFER_BYTES);
  #used = 0;
  #offset = 0; // of the buffer in the file

  /**
   * @param {Link<WriterCalls>} writer
   * @param {StoragePath | null} path
   */
  constructor(writer, path) {
    this.#writer = writer;
    this.#opened = awaitedLater(writer.call('open', path));
  }

  /**
   * Rejects if an earlier write has failed.
   * @param {Bytes} bytes at most BUFFER_BYTES
   * @param {number} offset
   */
  async write(bytes, offset) {
    if (offset !== this.#offset + this.#used || this.#used + bytes.length > BUFFER_BYTES) this.#flush();
    if (this.#used === 0) this.#offset = offset;
    this.#buffer.set(bytes, this.#used);
    this.#used += bytes.length;
    await this.#settle(MAX_BEHIND);
  }

  /** Resolves once all is written. */
  async drain() {
    this.#flush();
    await this.#settle(0);
  }

  /**
   * Lets go of the file.
   * @returns {Promise<Blob | null>} what was written, if there was no file
   */
  async close() {
    await this.#opened;
    return this.#writer.call('close', undefined);
  }

  #flush() {
    if (this.#used === 0) return;
    this.#send(this.#buffer.subarray(0, this.#used), this.#offset);
    this.#buffer = borrow(BUFFER_BYTES);
    this.#used = 0;
  }

  /**
   * @param {Bytes} bytes
   * @param {number} offset
   */
  #send(bytes, offset) {
    this.#sent.push(awaitedLater(this.#opened.then(() => this.#writer.call('write', { bytes, offset }))));
  }

  /** @param {number} behind how many requests may stay unsettled */
  async #settle(behind) {
    for (const request of this.#sent.splice(0, Math.max(this.#sent.length - behind, 0))) release(await request);
  }
}
