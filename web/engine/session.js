import { Client } from './client.js';
import { abortable } from './errors.js';

/** @import { Source, Transfer } from './source.js' */

/**
 * @typedef {object} Warning
 * @property {string} kind
 * @property {string} message
 * @property {number} line
 * @property {number} column
 * @property {number} node
 */

/**
 * @typedef {object} Info
 * @property {string} id names the blob's content
 * @property {number} nodes
 * @property {number} height
 * @property {number} labels
 * @property {number} blobBytes
 * @property {Record<"title" | "extension" | "mediaType" | "language" | "examplePath" | "queryPattern", string>} format
 * @property {number} m
 * @property {number} k
 * @property {'plain' | 'context'} coding
 * @property {{warnings: Warning[], counts: Record<string, number>}} report
 */

/** An open document. */
export class Session extends Client {
  /** @type {Info} set by Session.open */
  info = /** @type {Info} */ ({});
  /** @type {string | undefined} the document's id among the recent ones, if it is kept */
  recent;
  #source;

  /**
   * Opens the blob in source, and closes source if that fails.
   * @param {Source} source
   * @param {{name: string, url?: string, complete?: boolean}} about
   * @param {AbortSignal} [signal]
   */
  static async open(source, about, signal) {
    const session = new Session(source, about);
    try {
      session.info = await abortable(session.call('info'), signal);
    } catch (error) {
      session.close();
      throw error;
    }
    return session;
  }

  /**
   * @private
   * @param {Source} source
   * @param {{name: string, url?: string, complete?: boolean}} about
   */
  constructor(source, { name, url, complete = true }) {
    super('viewer', source);
    this.#source = source;
    this.name = name;
    /** The address that the document came from, if any. */
    this.url = url;
    /** False for a preview, which holds only the start of the document. */
    this.complete = complete;
  }

  /**
   * Returns the whole blob, downloading it if it is remote.
   * @param {Transfer} [transfer]
   */
  blob(transfer = {}) {
    return this.#source.whole(transfer);
  }
}
