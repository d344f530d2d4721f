// Documents that are packed in the page: into storage if it will have them, and otherwise into a Blob.

import { eitherSignal, EngineError } from '../lib/errors.js';
import { packFile, warmUp as warmUpPipeline } from '../pack/index.js';
import { warmUp } from './engine.js';
import { Session } from './session.js';
import { LocalSource } from './source.js';
import { createStored, openStored } from './storage.js';

/** @import { OpenOptions } from './open.js' */
/** @import { Stored } from './storage.js' */
/** @import { Download } from './url.js' */

/**
 * Starts the packer's workers and has them rehearse.
 * @param {AbortSignal} signal stops the rehearsal
 */
export function warmUpPacker(signal) {
  warmUpPipeline(signal, (bytes) => rehearseViewer(bytes, signal).catch(() => {})); // A real document will meet any real fault.
}

/**
 * Asks of a blob what a first screen and a search do. Otherwise the browser would compile
 * the viewer during the first drop, on a core that the packer needs.
 * @param {Uint8Array<ArrayBuffer>} bytes
 * @param {AbortSignal} signal
 */
async function rehearseViewer(bytes, signal) {
  const opening = Session.open(new LocalSource(new Blob([bytes])), { name: 'rehearsal' }, signal);
  warmUp(); // It took the spare worker.
  const session = await opening;
  try {
    const SCREENS = 8;
    for (let i = 0; i < SCREENS && !signal.aborted; i++) {
      const node = Math.floor((i * session.info.nodes) / SCREENS);
      await session.call('rows', { expansion: '', anchor: node, selected: node, count: 40 });
      await session.call('values', { nodes: Array.from({ length: 40 }, (_, j) => node + j) });
      await session.call('inspect', { node });
      await session.call('find', { query: { text: `bar ${i}` } });
    }
  } finally {
    session.close();
  }
}

/**
 * @param {() => Promise<Blob | Download>} input gives the XML from its start, each time that it is called
 * @param {{name: string, url?: string}} named
 * @param {OpenOptions} options
 */
export async function packAndOpen(input, named, options) {
  const about = { ...named, opening: Symbol(named.name) };
  const { signal, onProgress, onPreview, chooseMember, remember = true } = options;
  const finished = new AbortController();
  /** @type {Promise<string> | undefined} asked once, however often we pack */
  let chosen;
  /** @type {Parameters<typeof packFile>[2]} */
  const packing = {
    signal,
    onProgress: (progress) => onProgress?.({ ...progress, phase: 'pack' }),
    onPreview: onPreview && previewer(about, onPreview, eitherSignal(finished.signal, signal)),
    chooseMember: chooseMember && ((members) => (chosen ??= chooseMember(members))),
  };

  try {
    const { file, stored, member } = await pack(input, packing);
    finished.abort();
    const name = member ? `${about.name}/${member}` : about.name;
    const session = await Session.open(new LocalSource(file, () => stored?.release()), { ...about, name }, signal);
    if (stored && remember) await list(stored, session);
    return session;
  } finally {
    finished.abort();
  }
}

/**
 * @param {string} id
 * @param {AbortSignal} [signal]
 */
export async function reopen(id, signal) {
  const { name, file, stored } = await openStored(id);
  const session = await Session.open(new LocalSource(file, () => stored.release()), { name }, signal);
  await list(stored, session);
  return session;
}

/**
 * @param {() => Promise<Blob | Download>} input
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
  return (/** @type {Uint8Array<ArrayBuffer>} */ bytes) => {
    if (started) return;
    started = true;
    const opening = Session.open(new LocalSource(new Blob([bytes])), { ...about, complete: false }, tooLate);
    warmUp(); // The preview took the spare worker.
    opening.then(show, () => {}); // Whatever is wrong with a preview, the whole document will tell.
  };
}

/**
 * @param {Stored} stored
 * @param {Session} session
 */
async function list(stored, session) {
  const { id: content, blobBytes: bytes, nodes } = session.info;
  if (await stored.list({ name: session.name, bytes, nodes, content })) session.recent = stored.id;
}
