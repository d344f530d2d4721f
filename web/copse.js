// Copse's engine, for other pages to import. docs/embedding.md is its manual.
//
// A node is its preorder number: 0 is the document, and its label is "#document".

import { nameOfAll } from './engine/folder.js';
import { openDocument } from './engine/open.js';
import { find } from './search/find.js';

/** @import { Item } from './engine/folder.js' */
/** @import { Session } from './engine/session.js' */

/**
 * Opens XML or JSON, plain or compressed, a folder, an archive, or a .copse blob. Nothing stays in storage once it is closed.
 * @param {Blob | URL | string | Iterable<Item> | FileSystemEntry | FileSystemHandle} source a File or Blob, an address,
 *   or files and folders to be read as one
 * @param {{all?: boolean, signal?: AbortSignal, onProgress?: (progress: {done: number, total: number}) => void}} [options]
 *   all takes every file of a zip, and not only its largest document
 * @returns {Promise<CopseDocument>}
 */
export async function open(source, { all, signal, onProgress } = {}) {
  const session = await openDocument(originOf(source), {
    all,
    signal,
    onProgress: ({ done, total, phase }) => phase === 'list' || onProgress?.({ done, total }),
    remember: false,
  });
  return new CopseDocument(session);
}

/**
 * @param {any} source
 * @returns {import('./engine/open.js').Origin}
 */
function originOf(source) {
  if (source instanceof Blob) return source;
  if (source instanceof URL || typeof source === 'string') return { url: String(source) };
  const items = source?.[Symbol.iterator] ? [...source] : [source];
  if (items.length > 0 && items.every((item) => item instanceof File || item?.filesystem || item?.isSameEntry)) return { items, name: nameOfAll(items) };
  throw new TypeError('The source must be a File, a Blob, an address, a folder, or a list of files and folders.');
}

class CopseDocument {
  #session;

  /** @param {Session} session */
  constructor(session) {
    this.#session = session;
  }

  /** The number of nodes. */
  get size() {
    return this.#session.info.nodes;
  }

  /**
   * Returns a node's children in document order, attributes first.
   * @param {number} node
   * @param {{start?: number, limit?: number}} [options] how many to skip, and the most to return
   * @returns {Promise<number[]>}
   */
  async children(node, { start = 0, limit = Infinity } = {}) {
    const part = { start: count('start', start), limit: count('limit', limit) };
    return this.#session.call('document.children', { node: this.#check(node), ...part });
  }

  /**
   * @param {number} node
   * @returns {Promise<number | null>} null for node 0
   */
  async parent(node) {
    return this.#session.call('document.parent', { node: this.#check(node) });
  }

  /**
   * @param {number} node
   * @returns {Promise<string>} a name as written, "@name", "?target", "#text", "#comment", "#doctype" or "#document"
   */
  async label(node) {
    return this.#session.call('document.label', { node: this.#check(node) });
  }

  /**
   * @param {number} node
   * @param {{limit?: number}} [options] the most UTF-8 bytes to read
   * @returns {Promise<string | null>} null for an element and for the document
   */
  async value(node, { limit = Infinity } = {}) {
    return this.#session.call('document.value', { node: this.#check(node), limit: count('limit', limit) });
  }

  /**
   * Returns the path of the file that a node is in, or of the folder that it is, such as "articles/a1.xml".
   * @param {number} node
   * @returns {Promise<string | null>} null for node 0, and in a document of one file
   */
  async file(node) {
    return this.#session.call('document.file', { node: this.#check(node) });
  }

  /**
   * Returns the nodes whose name or value holds text, in document order.
   * @param {string} text
   * @param {{matchCase?: boolean, within?: number, signal?: AbortSignal}} [options] within is the subtree to search
   * @returns {Promise<number[]>}
   */
  async search(text, { matchCase = false, within = 0, signal } = {}) {
    const { hits } = await find(this.#session, { text, matchCase, within: this.#check(within) }, { signal });
    return [...hits];
  }

  /** Frees the document's workers and storage. */
  close() {
    this.#session.close();
  }

  /** @param {number} node */
  #check(node) {
    if (Number.isInteger(node) && node >= 0 && node < this.size) return node;
    throw new RangeError(`There is no node ${node}: nodes are numbered from 0 to ${this.size - 1}.`);
  }
}

/**
 * Returns a count in a form that JSON can carry.
 * @param {string} name
 * @param {number} value
 */
function count(name, value) {
  if (value === Infinity || (Number.isInteger(value) && value >= 0)) return Math.min(value, Number.MAX_SAFE_INTEGER);
  throw new RangeError(`${name} must be a whole number, not ${value}.`);
}
