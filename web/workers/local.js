// Reads a file that the worker holds.

/** @typedef {{bytes: Uint8Array<ArrayBuffer>, lent?: boolean} | {error: {message: string}}} Reply lent bytes last until the next read */

const UNREADABLE = { error: { message: 'The file can no longer be read: it was changed, moved or deleted. Open it again.' } };

/** Reads this large come from scans. */
const STREAMED_BYTES = 256 << 10;

/** A streamed read that takes longer than this is given up. */
const STALL_MS = 1000;

let spare = new ArrayBuffer(0);

/**
 * FileReaderSync answers soonest, but takes fresh memory each time. So large reads are streamed into one buffer instead.
 * @param {Blob} file
 * @param {number} offset
 * @param {number} length
 * @returns {Reply | Promise<Reply>}
 */
export function readLocal(file, offset, length) {
  const slice = file.slice(offset, offset + length);
  const reader = slice.size >= STREAMED_BYTES && bufferReader(slice);
  if (!reader) return readAtOnce(slice);
  // Now and then Firefox never answers a new stream's first read. Nor does Chromium if it has
  // collected the reader meanwhile, which the timer's hold on it prevents.
  const timer = setTimeout(() => reader.cancel().catch(() => {}), STALL_MS);
  return fillSpare(reader, slice.size).catch(() => readAtOnce(slice)).finally(() => clearTimeout(timer));
}

/**
 * @param {Blob} blob
 * @returns {Reply}
 */
function readAtOnce(blob) {
  try {
    return { bytes: new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob)) };
  } catch {
    return UNREADABLE;
  }
}

/** @param {Blob} blob */
function bufferReader(blob) {
  try {
    return blob.stream().getReader({ mode: 'byob' });
  } catch {
    return undefined; // Not every browser reads into a given buffer.
  }
}

/**
 * @param {ReadableStreamBYOBReader} reader
 * @param {number} size
 * @returns {Promise<Reply>}
 */
async function fillSpare(reader, size) {
  // A read takes the buffer away and gives it back, so after a failure this has no length.
  if (spare.byteLength < size) spare = new ArrayBuffer(2 * size); // The next may be a little larger.
  for (let filled = 0; filled < size; ) {
    const { value, done } = await reader.read(new Uint8Array(spare, filled, size - filled));
    if (done) throw new Error('The stream ended early.');
    spare = value.buffer;
    filled += value.length;
  }
  return { bytes: new Uint8Array(spare, 0, size), lent: true };
}
