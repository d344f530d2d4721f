// Packed documents in origin-private storage, which all of a site's tabs share.
//
// A document is two files: ID.copse, and ID.json, which lists it as recent and is
// written last. A tab holds a shared lock on ID while it writes or reads the
// document. So a blob that is neither listed nor locked is left over, whether from
// a failure, a removal or a closed tab, and sweep deletes it. Nothing else does.

import { EngineError } from '../lib/errors.js';

const FOLDER = 'copse';
const MAX_RECENT = 20;

/**
 * @typedef {object} Recent
 * @property {string} id
 * @property {string} name
 * @property {number} bytes the space that it takes
 * @property {number} nodes
 * @property {number} opened when it was last opened, as Date.now() tells it
 * @property {string} content the same for equal blobs
 */

/** A blob in storage, which stays there at least until it is released. */
export class Stored {
  #unlock;

  /**
   * @param {string} id
   * @param {FileSystemFileHandle} handle
   * @param {() => Promise<void>} unlock
   */
  constructor(id, handle, unlock) {
    this.id = id;
    this.handle = handle;
    this.path = [FOLDER, handle.name];
    this.#unlock = unlock;
  }

  /**
   * Lists the blob as the most recent document, in place of any copy of it.
   * @param {Omit<Recent, 'id' | 'opened'>} about
   * @returns {Promise<boolean>} false if storage had no room for that
   */
  async list(about) {
    try {
      await navigator.locks.request('copse/list', async () => {
        await writeEntry({ ...about, id: this.id, opened: Date.now() });
        const others = (await readEntries()).filter(({ id }) => id !== this.id);
        const kept = others.filter(({ content }) => content !== about.content).slice(0, MAX_RECENT - 1);
        for (const other of others) if (!kept.includes(other)) await removeFile(`${other.id}.json`);
      });
    } catch {
      return false;
    }
    await sweep();
    return true;
  }

  async release() {
    await this.#unlock();
    await sweep();
  }
}

/**
 * Makes an empty file to pack into.
 * @returns {Promise<Stored | undefined>} undefined if the browser refuses storage
 */
export async function createStored() {
  try {
    await sweep();
    return await hold(crypto.randomUUID(), { create: true });
  } catch {
    return undefined;
  }
}

/** @param {string} id */
export async function openStored(id) {
  const entry = (await listRecent()).find((recent) => recent.id === id);
  const stored = entry && (await hold(id, { create: false }).catch(() => undefined));
  const file = await stored?.handle.getFile().catch(() => undefined);
  if (entry && stored && file) return { name: entry.name, file, stored };

  await stored?.release();
  await removeRecent(id);
  throw new EngineError("This document is no longer in the browser's storage. Open its file again.");
}

/**
 * Returns the documents that can be reopened, newest first.
 * @returns {Promise<Recent[]>}
 */
export async function listRecent() {
  await sweep();
  return readEntries().catch(() => []);
}

/**
 * Takes a document off the list. Its space is freed as soon as no tab has it open.
 * @param {string} id
 */
export async function removeRecent(id) {
  await removeFile(`${id}.json`);
  await sweep();
}

/**
 * @param {string} id
 * @param {{create: boolean}} options
 */
async function hold(id, options) {
  const unlock = await lockShared(id);
  try {
    return new Stored(id, await (await folder()).getFileHandle(`${id}.copse`, options), unlock);
  } catch (error) {
    await unlock();
    throw error;
  }
}

/**
 * @param {string} id
 * @returns {Promise<() => Promise<void>>} a function that unlocks
 */
function lockShared(id) {
  return new Promise((resolve, reject) => {
    const unlocked = navigator.locks
      .request(lockName(id), { mode: 'shared' }, () => {
        return new Promise((release) => {
          resolve(async () => {
            release(undefined);
            await unlocked;
          });
        });
      })
      .catch(reject);
  });
}

/** Deletes leftovers. It never fails: what cannot go now goes the next time. */
async function sweep() {
  const names = await fileNames().catch(() => []);
  for (const id of new Set(names.map((name) => name.split('.')[0]))) {
    if (await readEntry(id)) continue;
    await navigator.locks.request(lockName(id), { ifAvailable: true }, async (lock) => {
      // Its tab may have listed it, and closed, since the check above.
      if (!lock || (await readEntry(id))) return;
      await removeFile(`${id}.json`);
      await removeFile(`${id}.copse`);
    });
  }
}

/** @param {string} id */
function lockName(id) {
  return `copse/document/${id}`;
}

async function folder() {
  return (await navigator.storage.getDirectory()).getDirectoryHandle(FOLDER, { create: true });
}

async function fileNames() {
  const names = [];
  for await (const name of (await folder()).keys()) names.push(name);
  return names;
}

async function readEntries() {
  const ids = (await fileNames()).filter((name) => name.endsWith('.json')).map((name) => name.split('.')[0]);
  const entries = await Promise.all(ids.map(readEntry));
  return entries.filter((entry) => entry !== undefined).sort((a, b) => b.opened - a.opened);
}

/**
 * @param {string} id
 * @returns {Promise<Recent | undefined>} undefined if it is missing, or was never finished
 */
async function readEntry(id) {
  try {
    const file = await (await (await folder()).getFileHandle(`${id}.json`)).getFile();
    return JSON.parse(await file.text());
  } catch {
    return undefined;
  }
}

/** @param {Recent} entry */
async function writeEntry(entry) {
  const { writeFile } = await import('../pack/index.js'); // The start screen lists entries without it.
  await writeFile([FOLDER, `${entry.id}.json`], JSON.stringify(entry));
}

/**
 * A worker that was ended while it wrote a file keeps it busy for a moment more.
 * @param {string} name
 */
async function removeFile(name) {
  for (let delay = 10; delay < 5000; delay *= 2) {
    try {
      await (await folder()).removeEntry(name);
      return;
    } catch (error) {
      if (!(error instanceof DOMException && error.name === 'NoModificationAllowedError')) return;
      await new Promise((resolve) => setTimeout(resolve, delay));
    }
  }
}
