// Copies and downloads. They run in workers of their own, and go on when the selection moves.

import { saveBlob, saveStream } from '../engine/index.js';
import { openDialog } from './dialog.js';
import { byId, h } from './dom.js';
import { formatBytes } from './format.js';
import { showError, toast } from './notices.js';
import { Progress } from './progress.js';

/** @import { Session } from '../engine/index.js' */
/** @typedef {Parameters<Parameters<Progress['run']>[1]>[0]} Work */
/** @typedef {{method: 'exportSubtrees' | 'exportValue' | 'exportCSV', noun: string, extension: string, type: string}} Format */

// Much more than this stalls the page, and the program that it is pasted into.
const MAX_COPY_BYTES = 5e6;
// Most work ends sooner than this, and a bar that came and went would only shake the page.
const PROGRESS_DELAY_MS = 400;

/** @type {Format} */
export const VALUE = { method: 'exportValue', noun: 'value', extension: 'txt', type: 'text/plain' };
/** @type {Format} */
export const CSV = { method: 'exportCSV', noun: 'table', extension: 'csv', type: 'text/csv' };

/**
 * Returns the way to write a subtree in the document's own format.
 * @param {Session} session
 * @returns {Format}
 */
export function subtree({ info: { format } }) {
  return { method: 'exportSubtrees', noun: format.title, extension: format.extension, type: format.mediaType };
}

class TooLarge extends Error {}

/**
 * @param {Session} session
 * @param {number} node
 */
export function copyPath(session, node) {
  const text = withProgress('Finding the path', (work) => session.job('path', { node }, work)).then(({ path }) => path);
  return toClipboard('path', text).catch((error) => showError(error, { title: 'Could not copy the path' }));
}

/**
 * Copies a subtree or a value, or offers it as a file if it is too large.
 * @param {Session} session
 * @param {Format} format
 * @param {number} node
 */
export async function copy(session, format, node) {
  const text = withProgress(`Copying the ${format.noun}`, (work) => readText(session, format, node, work));
  try {
    await toClipboard(format.noun, text);
  } catch (error) {
    if (error instanceof TooLarge) offerDownload(session, format, node);
    else showError(error, { title: `Could not copy the ${format.noun}`, retry: () => copy(session, format, node) });
  }
}

/**
 * Downloads a subtree or a value.
 * @param {Session} session
 * @param {Format} format
 * @param {number} node
 */
export async function download(session, format, node) {
  try {
    await stream(session, format, { nodes: { kind: 'single', node } }, node === 0 ? '' : `node-${node}`);
  } catch (error) {
    showError(error, { title: `Could not save the ${format.noun}`, retry: () => download(session, format, node) });
  }
}

/**
 * Streams an export of any size into a download.
 * @param {Session} session
 * @param {Format} format
 * @param {import('../engine/calls.js').ViewerCalls[Format['method']]['params']} params
 * @param {string} part what of the document it is, for the file's name
 * @param {() => HTMLElement} [home] where its progress shows
 */
export async function stream(session, format, params, part, home) {
  const name = fileName(session, part, format.extension);
  const exported = await withProgress(
    `Saving ${name}`,
    ({ signal, onProgress }) =>
      saveStream(name, format.type, (write) => {
        let bytes = 0;
        let progress = { done: 0, total: 0 };
        const report = () => onProgress({ ...progress, detail: bytes > 0 ? formatBytes(bytes) : undefined });
        return session.job(format.method, params, {
          signal,
          onProgress: (latest) => {
            progress = latest;
            report();
          },
          onWrite: (chunk) => {
            bytes += chunk.length;
            report();
            return write(chunk);
          },
        });
      }),
    home,
  );
  showCaveats(exported, `${name} was saved, with a warning`);
}

/**
 * @param {{caveats?: string[]}} exported
 * @param {string} title
 */
function showCaveats({ caveats }, title) {
  if (caveats) showError(caveats.map((caveat) => `${caveat[0].toUpperCase()}${caveat.slice(1)}.`).join(' '), { title });
}

/**
 * Saves the document as a blob.
 * @param {Session} session
 */
export async function saveDocument(session) {
  const name = fileName(session, '', 'copse');
  try {
    saveBlob(name, await withProgress(`Saving ${name}`, (work) => session.blob(work)));
  } catch (error) {
    showError(error, { title: `Could not save ${name}`, retry: () => saveDocument(session) });
  }
}

/**
 * @param {Session} session
 * @param {string} part
 * @param {string} extension
 */
function fileName(session, part, extension) {
  const stem = session.name.replace(/(\.(gz|bz2|xz|zst|zip))?$/i, '').replace(/\.\w{1,8}$/, '') || 'document';
  return `${part ? `${stem}-${part}` : stem}.${extension}`;
}

/**
 * @template T
 * @param {string} label
 * @param {(work: Work) => Promise<T>} work
 * @param {() => HTMLElement} [home]
 */
async function withProgress(label, work, home = () => byId('status')) {
  const progress = new Progress();
  const timer = setTimeout(() => home().prepend(progress.element), PROGRESS_DELAY_MS);
  try {
    return await progress.run(label, work);
  } finally {
    clearTimeout(timer);
    progress.element.remove();
  }
}

/**
 * @param {Session} session
 * @param {Format} format
 * @param {number} node
 * @param {Work} work
 */
async function readText(session, format, node, { signal, onProgress }) {
  const limit = new AbortController();
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let text = '';
  let bytes = 0;
  /** @param {Uint8Array} chunk */
  const onWrite = (chunk) => {
    bytes += chunk.length;
    if (bytes > MAX_COPY_BYTES) limit.abort(new TooLarge());
    else text += decoder.decode(chunk, { stream: true });
  };
  const options = { signal: AbortSignal.any([signal, limit.signal]), onProgress, onWrite };
  showCaveats(await session.job(format.method, { nodes: { kind: 'single', node } }, options), `The ${format.noun} comes with a warning`);
  return text;
}

/**
 * @param {string} noun
 * @param {Promise<string>} pending
 */
async function toClipboard(noun, pending) {
  const [text, written] = await Promise.allSettled([pending, writeClipboard(pending)]);
  if (text.status === 'rejected') throw text.reason;
  if (written.status === 'fulfilled') toast(`Copied the ${noun}`);
  else offerSelection(noun, text.value);
}

/**
 * Claims the clipboard now, while the browser still counts the click, and fills it later.
 * @param {Promise<string>} pending
 */
async function writeClipboard(pending) {
  const blob = pending.then((text) => new Blob([text], { type: 'text/plain' }));
  blob.catch(() => {}); // The caller reports it, and a browser that refuses never looks at it.
  await navigator.clipboard.write([new ClipboardItem({ 'text/plain': blob })]);
}

/**
 * Pages that come over plain HTTP, and most embedded ones, may not write to the clipboard.
 * @param {string} noun
 * @param {string} text
 */
function offerSelection(noun, text) {
  const area = h('textarea', { class: 'field mono', rows: 8, readonly: true, 'aria-label': `The ${noun}` }, text);
  openDialog(`Copy the ${noun}`, h('p', {}, 'The browser does not let this page use the clipboard. Copy it from here.'), area);
  area.focus();
  area.select();
}

/**
 * @param {Session} session
 * @param {Format} format
 * @param {number} node
 */
function offerDownload(session, format, node) {
  const accept = () => {
    dialog.close();
    download(session, format, node);
  };
  const button = h('button', { type: 'button', class: 'button primary', onclick: accept }, 'Download instead');
  const reason = `The ${format.noun} is over ${formatBytes(MAX_COPY_BYTES)}, which is too much for the clipboard.`;
  const dialog = openDialog('Too large to copy', h('p', {}, reason), h('p', {}, button));
  button.focus();
}
