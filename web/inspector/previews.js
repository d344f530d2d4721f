// The other face of a value: the document that it is, or the file that it encodes.

import { EngineError } from '../lib/errors.js';
import { spill } from '../lib/streams.js';
import { h } from '../ui/dom.js';
import { collect, download, valueExport } from '../ui/export.js';
import { Fault } from '../ui/fault.js';
import { formatBytes, formatCount } from '../ui/format.js';
import { icon } from '../ui/icons.js';
import { showError } from '../ui/notices.js';
import { Progress } from '../ui/progress.js';
import { documentText } from '../ui/text.js';
import { drawExcerpt } from './content.js';
import { Decoder, recognize } from './encoded.js';

/** @import { Export } from '../ui/export.js' */
/** @import { Showing } from './parts.js' */

/**
 * @typedef {object} Preview
 * @property {string} name of this way to see the value
 * @property {HTMLElement} element
 * @property {HTMLElement[]} buttons
 */

/** A larger picture waits for a click, so that passing over it costs nothing. */
const EAGER_BYTES = 4e6;

/**
 * @param {Showing} showing
 * @param {number} node the leaf that holds the value
 * @param {import('./text.js').Page} first
 * @returns {Promise<Preview | undefined>}
 */
export async function previewOf(showing, node, { text, pages, bytes }) {
  const { session } = showing;
  const whole = pages === 1;
  const value = whole ? atHand(valueExport(session, node), text) : valueExport(session, node);
  const encoded = recognize(text, whole);
  if (!encoded) return documentPreview(showing, text, whole, value, (file) => markAsUTF8(file, text));

  const { encoding, type } = encoded;
  const file = { ...decoded(value, encoding), noun: 'file', extension: type.extension };
  const inner = encoded.text && !type.picture ? await documentPreview(showing, encoded.text, whole, file) : undefined;
  const save = button('download', 'Download the file', () => download(session, { ...file, extension: inner?.extension ?? file.extension }));
  if (inner) return { ...inner, name: 'Decoded', buttons: [...inner.buttons, save] };

  const caption = h('p', { class: 'inspector-note' }, `${type.title}, ${encoding.base64 ? 'in base64' : 'in a data: address'}`);
  const content = type.picture
    ? picture(showing, file, type.picture, bytes, caption)
    : encoded.text && h('pre', { class: 'inspector-value' }, documentText(whole ? encoded.text : `${encoded.text}…`, { multiline: true }));
  const buttons = type.extension === 'gz' ? [openButton(showing, file), save] : [save];
  return { name: type.picture ? 'Picture' : 'Decoded', element: h('div', {}, caption, content), buttons };
}

/**
 * @param {Showing} showing
 * @param {string} start
 * @param {boolean} whole
 * @param {Export} what gives all of the text
 * @param {(file: File) => File} [adjust]
 */
async function documentPreview(showing, start, whole, what, adjust) {
  const nested = await showing.session.call('nested', { text: start, whole });
  if (!nested) return undefined;
  const { title, extension } = nested;
  return { name: title, extension, element: await drawExcerpt(showing, nested), buttons: [openButton(showing, { ...what, extension }, adjust)] };
}

/**
 * A value is UTF-8, whatever encoding it declares. This says so by a byte order mark, in place of any white space before it.
 * @param {File} file
 * @param {string} start of its text
 */
function markAsUTF8(file, start) {
  const lead = new Blob([/^[\ufeff \t\r\n]*/.exec(start)?.[0] ?? '']);
  return new File(['\ufeff', file.slice(lead.size)], file.name, { type: file.type });
}

/**
 * @param {Showing} showing
 * @param {Export} what
 * @param {(file: File) => File} [adjust]
 */
function openButton({ session, open }, what, adjust = (file) => file) {
  const run = () => collect(session, what).then(adjust).then(open, (error) => showError(error, { title: 'Could not open the value' }));
  return button('open', 'Open as a document', run);
}

/**
 * Spares a worker the reading of a value that has been read.
 * @param {Export} value
 * @param {string} text
 * @returns {Export}
 */
function atHand(value, text) {
  return { ...value, write: ({ onWrite }) => onWrite(new TextEncoder().encode(text)).then(() => ({})) };
}

/**
 * @param {Export} value
 * @param {import('./encoded.js').Encoding} encoding
 * @returns {Export}
 */
function decoded(value, encoding) {
  /** @type {Export['write']} */
  const write = async ({ signal, onProgress, onWrite }) => {
    const decoder = new Decoder(encoding);
    const failure = new AbortController();
    /** @param {Uint8Array} chunk */
    const decode = async (chunk) => onWrite(decoder.decode(chunk));
    const job = { signal: AbortSignal.any([signal, failure.signal]), onProgress };
    await value.write({ ...job, onWrite: (chunk) => decode(chunk).catch((error) => failure.abort(error)) });
    failure.signal.throwIfAborted();
    await onWrite(decoder.end());
    return {};
  };
  return { ...value, type: 'application/octet-stream', write };
}

/**
 * @param {Showing} showing
 * @param {Export} file
 * @param {string} mediaType
 * @param {number} bytes of the value
 * @param {HTMLElement} caption
 */
function picture({ signal }, file, mediaType, bytes, caption) {
  const [progress, fault] = [new Progress(), new Fault('status')];
  const show = h('button', { type: 'button', class: 'button', onclick: load }, 'Show the picture');
  const element = h('div', { class: 'inspector-picture' }, show, progress.element, fault.element);
  signal.addEventListener('abort', () => progress.cancel());

  async function load() {
    show.hidden = true;
    try {
      const { bytes: blob } = await progress.run('Decoding', (work) => spill((onWrite) => file.write({ ...work, onWrite }), mediaType));
      const image = await draw(blob);
      element.replaceChildren(image);
      caption.append(`: ${formatCount(image.naturalWidth)} × ${formatCount(image.naturalHeight)}, ${formatBytes(blob.size)}`);
    } catch (error) {
      show.hidden = /** @type {Error} */ (error).name !== 'AbortError';
      fault.show(error, load);
    }
  }

  if (bytes <= EAGER_BYTES) void load();
  return element;
}

/**
 * In an img element a picture runs no script and loads nothing, even if it is SVG. Its address is
 * withdrawn once it is drawn, so that it cannot be opened as a page.
 * @param {Blob} blob
 */
async function draw(blob) {
  const image = h('img', { src: URL.createObjectURL(blob), alt: 'The picture in the value' });
  try {
    await image.decode();
    return image;
  } catch {
    throw new EngineError('The browser cannot draw this picture. It may be damaged, or too large.');
  } finally {
    URL.revokeObjectURL(image.src);
  }
}

/**
 * @param {Parameters<typeof icon>[0]} name
 * @param {string} label
 * @param {() => unknown} onclick
 */
function button(name, label, onclick) {
  return h('button', { type: 'button', class: 'button', onclick }, icon(name), label);
}
