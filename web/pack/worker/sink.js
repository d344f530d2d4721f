// The packer's end of the writer.

import { BUFFER_BYTES, borrow, release } from './buffers.js';

/** @import { Bytes } from './buffers.js' */
/** @import { Channel, Message } from './channel.js' */

/** How many buffers the writer may fall behind before the packer waits for it. */
const MAX_BEHIND = 4;

/** Gathers small writes into large ones, as each may be a call to another process. */
export class Sink {
  #writer;
  /** @type {Promise<Message>[]} the requests whose success is not yet known */
  #sent;
  #buffer = borrow(BUFFER_BYTES);
  #used = 0;
  #offset = 0; // of the buffer in the file

  /**
   * @param {Channel} writer
   * @param {FileSystemFileHandle | null} file
   */
  constructor(writer, file) {
    this.#writer = writer;
    this.#sent = [writer.ask({ type: 'open', file })];
  }

  /**
   * Rejects if an earlier write has failed.
   * @param {Bytes} bytes
   * @param {number} offset
   */
  async write(bytes, offset) {
    if (offset !== this.#offset + this.#used || this.#used + bytes.length > BUFFER_BYTES) this.#flush();
    if (bytes.length > BUFFER_BYTES) {
      this.#send(bytes.slice(), offset);
    } else {
      if (this.#used === 0) this.#offset = offset;
      this.#buffer.set(bytes, this.#used);
      this.#used += bytes.length;
    }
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
    return (await this.#writer.ask({ type: 'close' })).blob;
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
    this.#sent.push(this.#writer.ask({ type: 'write', bytes, offset }));
  }

  /** @param {number} behind how many requests may stay unsettled */
  async #settle(behind) {
    for (const request of this.#sent.splice(0, Math.max(this.#sent.length - behind, 0))) {
      const { bytes } = await request;
      if (bytes) release(bytes);
    }
  }
}
