// Documents that are not blobs yet. A plain file is indexed and read in place. Anything else is packed
// first: into storage if it will have it, and otherwise into a Blob.

import { eitherSignal, EngineError } from '../lib/errors.js';
import { indexFile, packFile } from '../pack/index.js';
import { warmUp } from './engine.js';
import { notePacked } from './exact.js';
import { listFiles } from './folder.js';
import { contentID, HEADER_BYTES } from './header.js';
import { InPlaceSource } from './inplace.js';
import { Session } from './session.js';
import { LocalSource, readBlob } from './source.js';
import { createStored, openStored } from './storage.js';

/** @import { Input } from '../pack/index.js' */
/** @import { OpenOptions } from './open.js' */
/** @import { Stored } from './storage.js' */

export { warmUp as warmUpPacker } from '../pack/index.js';

/** A file this small takes no longer to pack than to index, and need then not be read again. */
const SMALL_BYTES = 1 << 20;

/**
 * @param {Blob | (() => Promise<Input>)} input a file, or a function that gives the input from its start each time
 * @param {{name: string, url?: string}} named
 * @param {OpenOptions} options
 */
export async function readAndOpen(input, named, options) {
  const about = { ...named, opening: Symbol(named.name) };
  const { signal, onProgress, onPreview, chooseMember, all, encoding, remember = true } = options;
  const finished = new AbortController();
  /** @type {Promise<string> | undefined} asked once, however often we pack */
  let chosen;
  const preview = onPreview && previewer(about, onPreview, eitherSignal(finished.signal, signal));
  /** @type {Parameters<typeof packFile>[2]} */
  const packing = {
    signal,
    all,
    encoding,
    onProgress: (progress) => onProgress?.({ ...progress, phase: 'pack' }),
    onPreview: (blob) => preview?.(new LocalSource(new Blob([blob]))),
    chooseMember: chooseMember && ((members, files) => (chosen ??= chooseMember(members, files))),
  };

  try {
    const index = !encoding && input instanceof Blob && input.size > SMALL_BYTES &&
      (await indexFile(input, { ...packing, onPreview: (start) => preview?.(new InPlaceSource(new Blob([start]), input)) }));
    if (index) {
      finished.abort();
      const source = new InPlaceSource(index, input);
      const session = await Session.open(source, about, signal);
      if (remember) session.recent = source.store().then((stored) => stored && list(stored, session));
      return session;
    }
    // The copy is the text that was packed, whatever becomes of the file.
    const small = input instanceof Blob && input.size <= SMALL_BYTES ? new Blob([await input.arrayBuffer()]) : undefined;
    const { file, stored, member } = await pack(input instanceof Blob ? async () => small ?? input : input, packing);
    finished.abort();
    const name = member ? `${about.name}/${member}` : about.name;
    const closed = new AbortController();
    closed.signal.addEventListener('abort', () => stored?.release());
    const session = await Session.open(new LocalSource(file, () => closed.abort()), { ...about, name }, signal);
    notePacked(session, small && !encoding ? lazilyInPlace(small, about, closed.signal) : undefined);
    if (stored && remember) await (session.recent = list(stored, session));
    return session;
  } finally {
    finished.abort();
  }
}

/**
 * Opens files and folders as one document.
 * @param {import('./folder.js').Item[]} items
 * @param {{name: string}} named
 * @param {OpenOptions} options
 */
export async function readFolder(items, named, options) {
  const files = await listFiles(items, options);
  if (files.length === 0) throw new EngineError('There is no file in this folder.');
  return readAndOpen(async () => files, named, options);
}

/**
 * Returns a function that opens a file in place the first time that it is called, until a signal closes it.
 * @param {Blob} text
 * @param {import('./session.js').About} about
 * @param {AbortSignal} signal
 */
function lazilyInPlace(text, about, signal) {
  /** @type {Promise<Session | null> | undefined} */
  let opening;
  const open = async () => {
    const index = await indexFile(text, { signal });
    const session = index && (await Session.open(new InPlaceSource(index, text), about, signal));
    signal.addEventListener('abort', () => session?.close());
    return session;
  };
  return () => (opening ??= open().catch((error) => ((opening = undefined), Promise.reject(error))));
}

/**
 * @param {string} id
 * @param {AbortSignal} [signal]
 */
export async function reopen(id, signal) {
  const { name, file, stored } = await openStored(id);
  const session = await Session.open(new LocalSource(file, () => stored.release()), { name }, signal);
  await (session.recent = list(stored, session));
  return session;
}

/**
 * @param {() => Promise<Input>} input
 * @param {Parameters<typeof packFile>[2]} options
 * @returns {Promise<{file: Blob, stored?: Stored, member: string}>}
 */
async function pack(input, options) {
  const stored = await createStored();
  if (stored) {
    try {
      const { member } = await packFile(await input(), stored.path, options);
      return { file: await stored.handle.getFile(), stored, member };
    } catch (error) {
      stored.release();
      if (!(error instanceof EngineError && error.code === 'storage')) throw error;
    }
  }
  const { blob, member } = await packFile(await input(), null, options);
  return { file: /** @type {Blob} */ (blob), member };
}

/**
 * Returns a function that opens the first preview it is given and shows it, unless too late.
 * @param {import('./session.js').About} about
 * @param {(preview: Session) => void} show
 * @param {AbortSignal} tooLate
 */
function previewer(about, show, tooLate) {
  let started = false;
  return (/** @type {LocalSource} */ source) => {
    if (started) return;
    started = true;
    const opening = Session.open(source, { ...about, complete: false }, tooLate);
    warmUp(); // The preview took the spare worker.
    opening.then(show, () => {}); // Whatever is wrong with a preview, the whole document will tell.
  };
}

/**
 * Lists a document among the recent ones, and returns its id there if that could be done.
 * @param {Stored} stored
 * @param {Session} session
 */
async function list(stored, { name, info }) {
  try {
    const file = await stored.handle.getFile();
    const content = contentID(await readBlob(file, 0, HEADER_BYTES));
    return (await stored.list({ name, bytes: file.size, nodes: info.nodes, content })) ? stored.id : undefined;
  } catch {
    return undefined;
  }
}
