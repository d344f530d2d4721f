// Every way into a Session. Blobs are read where they are, and anything else is indexed or packed first.

import { eitherSignal, EngineError } from '../lib/errors.js';
import { warmUp } from './engine.js';
import { HEADER_BYTES, isBlob } from './header.js';
import { RemoteSource } from './remote.js';
import { Session } from './session.js';
import { LocalSource, readBlob } from './source.js';
import { fetchDocument, nameOf, parseAddress } from './url.js';

/** @import { Item } from './folder.js' */
/** @import { Transfer } from './source.js' */
/** @import { Download } from './url.js' */

/** @typedef {Blob | {items: Item[], name: string} | {url: string} | {text: string, name: string} | {recent: string}} Origin items are read as one folder */

/**
 * @typedef {object} OpenSettings
 * @property {(preview: Session) => void} [onPreview] gets the start of a document that takes a while to pack
 * @property {import('../pack/index.js').PackOptions['chooseMember']} [chooseMember] of a zip
 * @property {boolean} [all] opens all of a zip, without asking
 * @property {string} [encoding] of the text, whatever its bytes or its declaration say
 * @property {boolean} [remember] false keeps the document off the list of recent ones
 */

/** @typedef {Transfer & OpenSettings} OpenOptions */

/** From then on the engines compile just what they need. */
const firstOpening = new AbortController();

/**
 * Opens a document. The caller must close the session, and any preview that it was given.
 * @param {Origin} origin
 * @param {OpenOptions} [options]
 * @returns {Promise<Session>}
 */
export async function openDocument(origin, options = {}) {
  options.signal?.throwIfAborted();
  firstOpening.abort();
  warmUp();
  if (origin instanceof Blob) return openFile(origin, { name: origin instanceof File ? origin.name : 'document' }, options);
  if ('items' in origin) return (await stored()).readFolder(origin.items, { name: origin.name }, options);
  if ('text' in origin) return openFile(new Blob([origin.text]), { name: origin.name }, { ...options, remember: false });
  if ('recent' in origin) return (await stored()).reopen(origin.recent, options.signal);
  return openURL(origin.url, options);
}

/** Loads and compiles the engines and starts their workers, so that the next XML file need not wait for them. */
export function prepareToPack() {
  const { signal } = firstOpening;
  // If these fail, opening a file will fail the same way, and say so.
  void Promise.allSettled([warmUp().compileAhead(signal), stored().then((module) => module.warmUpPacker().compileAhead(signal))]);
}

/** A link to a blob does not need the packer, and should not wait for it. */
function stored() {
  return import('./stored.js');
}

/**
 * @param {Blob} file
 * @param {{name: string, url?: string}} about
 * @param {OpenOptions} options
 */
async function openFile(file, about, options) {
  const start = await readBlob(file, 0, HEADER_BYTES).catch(() => {
    throw new EngineError(`${about.name} cannot be read. It may be a folder, or it may have been moved or deleted.`);
  });
  if (isBlob(start)) return Session.open(new LocalSource(file), about, options.signal);
  return (await stored()).readAndOpen(file, about, options);
}

/**
 * @param {string} address
 * @param {OpenOptions} options
 */
async function openURL(address, options) {
  const url = parseAddress(address);
  const about = { name: nameOf(url), url: address };
  const download = new AbortController();
  const signal = eitherSignal(download.signal, options.signal);
  // The address is how this document is found again, and what is there may change.
  const settings = { ...options, signal, remember: false };
  try {
    const found = await fetchDocument(url, settings);
    if (found instanceof RemoteSource) return await Session.open(found, about, signal);
    if (found instanceof Blob) return await openFile(found, about, settings);

    // A stream can be read only once, so packing a second time means downloading a second time.
    const unread = [found];
    const input = async () => unread.pop() ?? /** @type {Download} */ (await fetchDocument(url, settings));
    return await (await stored()).readAndOpen(input, about, settings);
  } finally {
    download.abort(); // The packer may have refused the file long before its end.
  }
}
