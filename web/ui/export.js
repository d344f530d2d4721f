// Copies and downloads. They run in workers of their own, and go on when the selection moves.

import { saveBlob, saveStream } from '../engine/index.js';
import { spill } from '../lib/streams.js';
import { openDialog } from './dialog.js';
import { byId, h } from './dom.js';
import { formatBytes } from './format.js';
import { showError, toast } from './notices.js';
import { preference } from './preference.js';
import { Progress } from './progress.js';

/** @import { Session } from '../engine/index.js' */
/** @import { Work } from './progress.js' */
/** @typedef {import('../engine/calls.js').nodeset.Spec} Nodes */

/**
 * @typedef {object} Export Something that can be copied or saved.
 * @property {string} noun for messages, such as "value"
 * @property {string} part what of the document it is, for the file's name
 * @property {string} extension
 * @property {string} type a media type
 * @property {(job: Work & {onWrite: (chunk: Uint8Array<ArrayBuffer>) => Promise<void>}) => Promise<{caveats?: string[]}>} write
 */

// Much more than this stalls the page, and the program that it is pasted into.
const MAX_COPY_BYTES = 5e6;
// Most work ends sooner than this, and a bar that came and went would only shake the page.
const PROGRESS_DELAY_MS = 400;

export const PLAIN_TEXT = { extension: 'txt', type: 'text/plain' };

/** Whether subtrees are written indented, rather than with the layout that they came with. */
export const indenting = preference('indent', /** @type {boolean} */ (false));

/** Returns the switch for `indenting` in a menu. */
export function indentItem() {
  return { label: 'Indent subtrees', checked: indenting.get(), run: () => indenting.set(!indenting.get()), stays: true };
}

/**
 * @param {Session} session
 * @param {number} node a leaf, or an element with text in it
 * @returns {Export}
 */
export function valueExport(session, node) {
  const write = /** @type {Export['write']} */ ((job) => session.job('exportValue', { nodes: { kind: 'single', node } }, job));
  return { ...PLAIN_TEXT, noun: 'value', part: `node-${node}`, write };
}

/**
 * Writes subtrees in the document's own format.
 * @param {Session} session
 * @param {Nodes} nodes
 * @param {string} part
 * @param {Session['info']['format']} [format] that of the nodes, since a folder may have several
 * @returns {Export}
 */
export function subtreesExport(session, nodes, part, format = session.info.format) {
  const { title: noun, extension, mediaType: type } = format;
  return { noun, part, extension, type, write: (job) => session.job('exportSubtrees', { nodes, indent: indenting.get() }, job) };
}

class TooLarge extends Error {}

/**
 * @param {Session} session
 * @param {number} node
 * @param {string} [notation] one of the format's, if not its query language
 */
export function copyPath(session, node, notation) {
  const text = withProgress('Finding the path', (work) => session.job('path', { node, notation }, work)).then(({ path }) => path);
  return toClipboard('path', text).catch((error) => showError(error, { title: 'Could not copy the path' }));
}

/**
 * Copies some text that is at hand.
 * @param {string} noun
 * @param {string} text
 */
export function copyText(noun, text) {
  return toClipboard(noun, Promise.resolve(text));
}

/**
 * Copies an export, or offers it as a file if it is too large.
 * @param {Session} session
 * @param {Export} what
 */
export async function copy(session, what) {
  const text = withProgress(`Copying the ${what.noun}`, (work) => readText(what, work));
  try {
    await toClipboard(what.noun, text);
  } catch (error) {
    if (error instanceof TooLarge) offerDownload(session, what);
    else showError(error, { title: `Could not copy the ${what.noun}`, retry: () => copy(session, what) });
  }
}

/**
 * Streams an export of any size into a download.
 * @param {Session} session
 * @param {Export} what
 */
export async function download(session, what) {
  const name = fileName(session, what.part, what.extension);
  try {
    showCaveats(await withProgress(`Saving ${name}`, (work) => save(name, what, work)), `${name} was saved, with a warning`);
  } catch (error) {
    showError(error, { title: `Could not save the ${what.noun}`, retry: () => download(session, what) });
  }
}

/**
 * Returns an export as a file, for use in the page.
 * @param {Session} session
 * @param {Export} what
 */
export async function collect(session, what) {
  const { bytes } = await withProgress(`Reading the ${what.noun}`, (work) => spill((onWrite) => what.write({ ...work, onWrite })));
  return new File([bytes], fileName(session, what.part, what.extension), { type: what.type });
}

/**
 * @param {string} name
 * @param {Export} what
 * @param {Work} work
 */
function save(name, what, { signal, onProgress }) {
  return saveStream(name, what.type, (write) => {
    let bytes = 0;
    let progress = { done: 0, total: 0 };
    const report = () => onProgress({ ...progress, detail: bytes > 0 ? formatBytes(bytes) : undefined });
    return what.write({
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
  });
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
  const stem = session.name.replace(/(\.(gz|bz2|xz|zst|zip|7z))?$/i, '').replace(/\.\w{1,8}$/, '') || 'document';
  return `${part ? `${stem}-${part}` : stem}.${extension}`;
}

/**
 * @template T
 * @param {string} label
 * @param {(work: Work) => Promise<T>} work
 */
async function withProgress(label, work) {
  const progress = new Progress();
  const timer = setTimeout(() => byId('status').prepend(progress.element), PROGRESS_DELAY_MS);
  try {
    return await progress.run(label, work);
  } finally {
    clearTimeout(timer);
    progress.element.remove();
  }
}

/**
 * @param {Export} what
 * @param {Work} work
 */
async function readText(what, { signal, onProgress }) {
  const limit = new AbortController();
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let text = '';
  let bytes = 0;
  /** @param {Uint8Array} chunk */
  const onWrite = async (chunk) => {
    bytes += chunk.length;
    if (bytes > MAX_COPY_BYTES) limit.abort(new TooLarge());
    else text += decoder.decode(chunk, { stream: true });
  };
  const options = { signal: AbortSignal.any([signal, limit.signal]), onProgress, onWrite };
  showCaveats(await what.write(options), 'The copy comes with a warning');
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
 * @param {Export} what
 */
function offerDownload(session, what) {
  const accept = () => {
    dialog.close();
    download(session, what);
  };
  const button = h('button', { type: 'button', class: 'button primary', onclick: accept }, 'Download instead');
  const reason = `The ${what.noun} would take over ${formatBytes(MAX_COPY_BYTES)}, which is too much for the clipboard.`;
  const dialog = openDialog('Too large to copy', h('p', {}, reason), h('p', {}, button));
  button.focus();
}
