// A document that is read from its own file, with the help of an index.

import { abortable, eitherSignal } from '../lib/errors.js';
import { repackFile } from '../pack/index.js';
import { LocalSource } from './source.js';
import { createStored } from './storage.js';

/** @import { Progress, Transfer } from './source.js' */
/** @import { Stored } from './storage.js' */

/** The first rows and their values come before the blob does, as its workers would take the cores from them. */
const REST_MS = 1000;

/** Its file is the index, and its text the user's file. */
export class InPlaceSource extends LocalSource {
  #closed = new AbortController();
  /** @type {Promise<Stored | undefined> | undefined} */
  #storing;
  /** @type {Set<(progress: Progress) => void>} */
  #watchers = new Set();

  /**
   * @param {Blob} index
   * @param {Blob} text
   */
  constructor(index, text) {
    super(index, () => {
      this.#closed.abort();
      this.#storing?.then((stored) => stored?.release());
    });
    this.text = text;
  }

  /**
   * Writes the document's blob to storage in the background, and holds it until the source is closed.
   * @returns {Promise<Stored | undefined>} undefined if that fails, which costs the user nothing yet
   */
  store() {
    return (this.#storing ??= this.#store());
  }

  /**
   * Returns the blob: the one in storage if there is or will be one, and otherwise a new one.
   * @override
   * @param {Transfer} [transfer]
   */
  async whole({ signal, onProgress = () => {} } = {}) {
    this.#watchers.add(onProgress);
    try {
      const stored = await abortable(Promise.resolve(this.#storing), signal);
      const kept = await stored?.handle.getFile().catch(() => undefined);
      return kept ?? /** @type {Blob} */ (await this.#repack(null, signal));
    } finally {
      this.#watchers.delete(onProgress);
    }
  }

  async #store() {
    await new Promise((resolve) => setTimeout(resolve, REST_MS));
    const stored = await createStored();
    try {
      if (stored) await this.#repack(stored.path);
      return stored;
    } catch {
      await stored?.release();
      return undefined;
    }
  }

  /**
   * @param {Stored['path'] | null} path
   * @param {AbortSignal} [signal]
   */
  #repack(path, signal) {
    return repackFile(this.text, this.file, path, {
      signal: eitherSignal(this.#closed.signal, signal),
      onProgress: (progress) => this.#watchers.forEach((watch) => watch({ ...progress, phase: 'pack' })),
    });
  }
}
