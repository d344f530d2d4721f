// The worker that stores a blob. Storage blocks whoever writes to it, and the
// packer has no time to spare. sink.js is the other side.

import './life.js';

import { EngineError, flatten } from '../../engine/errors.js';
import { answer } from './channel.js';

/** @import { Bytes } from './buffers.js' */

/**
 * A blob is written in order, except that its header comes last.
 * @typedef {object} Store
 * @property {(bytes: Bytes, offset: number) => void} write
 * @property {() => Blob | null} close
 */

/** @type {Store} */
let store;

self.onmessage = ({ data: { port } }) => {
  answer(port, async ({ type, file, bytes, offset }) => {
    try {
      if (type === 'open') store = file ? await fileStore(file) : blobStore();
      else if (bytes) store.write(bytes, offset);
      else return { blob: store.close() };
      return { bytes };
    } catch (error) {
      throw new EngineError(`The browser's storage could not be written. ${flatten(error).message}`, { code: 'storage' });
    }
  });
};

/**
 * @param {FileSystemFileHandle} file
 * @returns {Promise<Store>}
 */
async function fileStore(file) {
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
