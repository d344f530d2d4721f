// Where the steps of a table's pass keep what they write, and the list of rows that a pass makes.

import { spool } from '../lib/streams.js';

/** @typedef {import('../engine/calls.js').table.Ref} Ref */
/** @typedef {(bytes: Uint8Array<ArrayBuffer>) => Promise<void>} Write */

/**
 * Collects all that produce writes in a Blob, which the browser moves to the disk if it is large.
 * @template T
 * @param {(write: Write) => Promise<T>} produce
 * @returns {Promise<{output: T, bytes: Blob}>}
 */
export async function spill(produce) {
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  const producing = produce((bytes) => writer.write(bytes));
  producing.then(() => writer.close(), (error) => writer.abort(error)).catch(() => {});
  const bytes = await spool(readable);
  return { output: await producing, bytes };
}

/** As table.RefSize in Go: a float64 and a uint32. */
const REF_BYTES = 12;

/** How many rows a search through a list reads at once. */
const SEARCH_ROWS = 1 << 18;

/** The rows of a table, filtered and in order. */
export class RowList {
  /** @param {Blob} bytes */
  constructor(bytes) {
    this.bytes = bytes;
    this.length = bytes.size / REF_BYTES;
  }

  /**
   * @param {number} from
   * @param {number} to
   * @returns {Promise<Ref[]>}
   */
  async slice(from, to) {
    const view = await this.#read(from, to);
    return Array.from({ length: view.byteLength / REF_BYTES }, (_, i) => ({
      node: view.getFloat64(i * REF_BYTES, true),
      nth: view.getUint32(i * REF_BYTES + 8, true),
    }));
  }

  /**
   * Returns the place of a node's first row, or -1.
   * @param {number} node
   */
  async indexOf(node) {
    for (let from = 0; from < this.length; from += SEARCH_ROWS) {
      const view = await this.#read(from, from + SEARCH_ROWS);
      for (let at = 0; at < view.byteLength; at += REF_BYTES) {
        if (view.getFloat64(at, true) === node) return from + at / REF_BYTES;
      }
    }
    return -1;
  }

  /**
   * @param {number} from
   * @param {number} to
   */
  async #read(from, to) {
    return new DataView(await this.bytes.slice(from * REF_BYTES, to * REF_BYTES).arrayBuffer());
  }
}
