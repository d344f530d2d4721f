// Where a blob's bytes come from. There are three kinds: LocalSource, RemoteSource in remote.js, and
// InPlaceSource in inplace.js.

/** @typedef {[offset: number, length: number]} Range */

/**
 * @typedef {{done: number, total: number, phase: 'list' | 'download' | 'pack'}} Progress in files while they are listed, and
 * otherwise in bytes; total is 0 if unknown
 */

/** @typedef {{signal?: AbortSignal, onProgress?: (progress: Progress) => void}} Transfer */

/**
 * @typedef {object} ReadOptions
 * @property {boolean} [ahead] whether to fetch more, if the ranges continue a scan
 * @property {AbortSignal} [signal] ends the requests that this read makes
 */

/**
 * @typedef {object} Source
 * @property {Blob} [file] set if workers can read the bytes themselves, without asking the page
 * @property {Blob} [text] set if file is no blob but an index, of this
 * @property {(ranges: Range[], options?: ReadOptions) => Promise<Uint8Array<ArrayBuffer>[]>} read
 *   gives a fresh array for each range, which is short where the blob ends
 * @property {(transfer: Transfer) => Promise<Blob>} whole
 * @property {() => Promise<Error | undefined>} explainDamage gives the cause of a failed checksum, if it knows one
 * @property {() => void} close
 */

/**
 * A file of the user's, a file in origin-private storage, or a Blob. All are read in place.
 * @implements {Source}
 */
export class LocalSource {
  /**
   * @param {Blob} file
   * @param {() => void} [release] gives up whatever keeps the file readable
   */
  constructor(file, release = () => {}) {
    this.file = file;
    this.close = release;
  }

  /** @param {Range[]} ranges */
  read(ranges) {
    return Promise.all(ranges.map(([offset, length]) => readBlob(this.file, offset, length)));
  }

  async whole() {
    return this.file;
  }

  async explainDamage() {
    return undefined;
  }
}

/**
 * @param {Blob} blob
 * @param {number} offset
 * @param {number} length
 */
export async function readBlob(blob, offset, length) {
  return new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer());
}
