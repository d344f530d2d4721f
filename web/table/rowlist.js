// The list of rows that a table's pass makes. It stays in a Blob, of which a screen reads a slice.

/** @typedef {import('../engine/calls.js').table.Ref} Ref */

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
