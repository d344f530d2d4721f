// The worker that stores a blob. Storage blocks whoever writes to it, and the
// packer has no time to spare. sink.js is the other side.

import { EngineError, flatten } from '../../lib/errors.js';
import { Link } from '../../workers/link.js';
import { serve } from '../../workers/serve.js';

/** @import { Handlers } from '../../workers/link.js' */
/** @import { ConnectCalls, StoragePath, WriterCalls } from '../protocol.js' */
/** @import { Bytes } from './buffers.js' */

/**
 * A blob is written in order, except that its header comes last.
 * @typedef {object} Store
 * @property {(bytes: Bytes, offset: number) => void} write
 * @property {() => Blob | null} close
 */

/** @type {Store} */
let store;

/** @type {Handlers<WriterCalls>} */
const writing = {
  open: (path) => blamingStorage(async () => void (store = path ? await fileStore(path) : blobStore())),
  write: ({ bytes, offset }) => blamingStorage(() => (store.write(bytes, offset), bytes)),
  close: () => blamingStorage(() => store.close()),
};

/** @type {Handlers<WriterCalls & ConnectCalls>} */
const handlers = { ...writing, connect: (port) => void new Link(port, writing) };

serve(handlers);

/**
 * @template T
 * @param {() => T | Promise<T>} work
 */
async function blamingStorage(work) {
  try {
    return await work();
  } catch (error) {
    throw new EngineError(`The browser's storage could not be written. ${flatten(error).message}`, { code: 'storage' });
  }
}

/**
 * @param {StoragePath} path
 * @returns {Promise<Store>}
 */
async function fileStore(path) {
  let folder = await navigator.storage.getDirectory();
  for (const name of path.slice(0, -1)) folder = await folder.getDirectoryHandle(name);
  const file = await folder.getFileHandle(path[path.length - 1], { create: true });
  const access = await file.createSyncAccessHandle();
  access.truncate(0);
  return {
    write(bytes, offset) {
      if (access.write(bytes, { at: offset }) !== bytes.length) throw new Error('It is full.');
    },
    close() {
      access.close();
      return null;
    },
  };
}

/**
 * The browser may keep a Blob on disk, so each part becomes one as it arrives.
 * @returns {Store}
 */
function blobStore() {
  /** @type {Blob[]} */
  const parts = [];
  return {
    write(bytes, offset) {
      if (offset === 0) parts.unshift(new Blob([bytes]));
      else parts.push(new Blob([bytes]));
    },
    close: () => new Blob(parts),
  };
}
