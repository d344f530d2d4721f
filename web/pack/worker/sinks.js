// Where a blob is written. The engine writes it in order, except that the header comes last.

import { EngineError, flatten } from '../../engine/errors.js';

/** @import { Bytes } from './buffers.js' */

/**
 * @typedef {object} Sink
 * @property {(bytes: Bytes, offset: number) => void} write keeps no hold on bytes
 * @property {() => Blob | null} finish
 * @property {() => void} close
 */

/** Each write to storage may be a call to another process, so small ones are gathered. */
const GATHER_BYTES = 2 << 20;

/**
 * @param {FileSystemFileHandle | null} file
 * @returns {Promise<Sink>}
 */
export async function openSink(file) {
  return gathering(file ? await fileSink(file) : blobSink());
}

/**
 * @param {FileSystemFileHandle} file
 * @returns {Promise<Sink>}
 */
async function fileSink(file) {
  try {
    const access = await file.createSyncAccessHandle();
    access.truncate(0);
    return {
      write(bytes, offset) {
        try {
          if (access.write(bytes, { at: offset }) !== bytes.length) throw new Error('It is full.');
        } catch (error) {
          throw storageError(error);
        }
      },
      finish: () => null,
      close: () => access.close(),
    };
  } catch (error) {
    throw storageError(error);
  }
}

/** @param {unknown} cause */
function storageError(cause) {
  return new EngineError(`The browser's storage could not be written. ${flatten(cause).message}`, { code: 'storage' });
}

/**
 * The browser may keep a Blob on disk, so each part becomes one as it arrives.
 * @returns {Sink}
 */
function blobSink() {
  /** @type {Blob[]} */
  const parts = [];
  return {
    write(bytes, offset) {
      if (offset === 0) parts.unshift(new Blob([bytes]));
      else parts.push(new Blob([bytes]));
    },
    finish: () => new Blob(parts),
    close() {},
  };
}

/**
 * @param {Sink} sink
 * @returns {Sink}
 */
function gathering(sink) {
  const buffer = new Uint8Array(GATHER_BYTES);
  let start = 0; // where in the file the buffer goes
  let used = 0;
  const flush = () => {
    if (used > 0) sink.write(buffer.subarray(0, used), start);
    used = 0;
  };
  return {
    write(bytes, offset) {
      if (offset !== start + used || used + bytes.length > buffer.length) flush();
      if (bytes.length > buffer.length) return sink.write(bytes, offset);
      if (used === 0) start = offset;
      buffer.set(bytes, used);
      used += bytes.length;
    },
    finish() {
      flush();
      return sink.finish();
    },
    close: sink.close,
  };
}
