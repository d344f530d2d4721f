import { abortable } from '../lib/errors.js';
import { Client } from './client.js';
import { FINDER_CALLS } from './routes.js';

/** @import { FinderCalls, ViewerCalls } from './calls.js' */
/** @import { Source, Transfer } from './source.js' */

/** @typedef {ViewerCalls['info']['result']} Info */

/**
 * @typedef {object} About
 * @property {string} name
 * @property {string} [url]
 * @property {boolean} [complete]
 * @property {symbol} [opening]
 */

/**
 * An open document.
 * @extends {Client<ViewerCalls & FinderCalls>}
 */
export class Session extends Client {
  /** @type {Info} set by Session.open */
  info = /** @type {Info} */ ({});
  /** @type {Promise<string | undefined>} the document's id among the recent ones, once it is known whether it is kept */
  recent = Promise.resolve(undefined);
  #source;

  /**
   * Opens the blob in source, and closes source if that fails.
   * @param {Source} source
   * @param {About} about
   * @param {AbortSignal} [signal]
   */
  static async open(source, about, signal) {
    const session = new Session(source, about);
    try {
      session.info = await abortable(session.call('info', {}), signal);
    } catch (error) {
      session.close();
      throw error;
    }
    return session;
  }

  /**
   * @private
   * @param {Source} source
   * @param {About} about
   */
  constructor(source, { name, url, complete = true, opening = Symbol(name) }) {
    super((method) => (FINDER_CALLS.has(method) ? 'finder' : 'viewer'), source);
    this.#source = source;
    this.name = name;
    /** The address that the document came from, if any. */
    this.url = url;
    /** False for a preview, which holds only the start of the document. */
    this.complete = complete;
    /** A preview shares this with the whole document that takes its place. */
    this.opening = opening;
  }

  /**
   * Returns the whole blob, downloading it if it is remote, and making it if there is none yet.
   * @param {Transfer} [transfer]
   */
  blob(transfer = {}) {
    return this.#source.whole(transfer);
  }
}
