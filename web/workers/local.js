// Reads a file that the worker holds.

/** @typedef {{bytes: Uint8Array<ArrayBuffer>, lent?: boolean} | {error: {message: string}}} Reply lent bytes last until the next read */

const UNREADABLE = { error: { message: 'The file can no longer be read: it was changed, moved or deleted. Open it again.' } };

/** Reads this large come from scans. */
const STREAMED_BYTES = 256 << 10;

/** A stream reads through a gap as large as this, which costs less than a new stream. */
const MAX_GAP_BYTES = 1 << 20;

/** A stream is given up if it has taken this long to answer, or has had nothing to do for this long. */
const PATIENCE_MS = 1000;

let spare = new ArrayBuffer(0);

/** What the last large read left at the start of that. @type {{file: Blob, from: number, to: number} | undefined} */
let held;

/** The rest of its file, if that read continued another. @type {ReadableStreamBYOBReader | undefined} */
let rest;

/** @type {ReturnType<typeof setTimeout> | undefined} */
let timer;

/**
 * FileReaderSync answers soonest, but takes fresh memory each time. So large reads are streamed into one buffer instead.
 * Those that follow one another share a stream, since a new one for each megabyte takes six times the processor time.
 * @param {Blob} file
 * @param {number} offset
 * @param {number} length
 * @returns {Reply | Promise<Reply>}
 */
export function readLocal(file, offset, length) {
  const end = Math.min(offset + length, file.size);
  const before = held?.file === file && held.from <= offset && offset <= held.to + MAX_GAP_BYTES && held.to < end ? held : undefined;
  if (end - offset < STREAMED_BYTES && !(before && rest)) return readAtOnce(file.slice(offset, end));
  return stream(file, offset, end, before).catch(() => {
    endStream();
    return readAtOnce(file.slice(offset, end));
  });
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

/**
 * Rejects if the stream fails, or if the browser cannot read into a given buffer.
 * @param {Blob} file
 * @param {number} offset
 * @param {number} end
 * @param {typeof held} before the read that this one continues
 * @returns {Promise<Reply>}
 */
async function stream(file, offset, end, before) {
  const open = rest && before;
  const next = open?.to ?? offset; // the first byte that the stream gives
  const from = Math.min(offset, next);
  const kept = open && new Uint8Array(spare, from - open.from, next - from);
  // A read takes the buffer away and gives it back, so after a failure this has no length.
  if (spare.byteLength < end - from) spare = new ArrayBuffer(2 * (end - from)); // The next may be a little larger.
  if (kept) new Uint8Array(spare).set(kept);
  else endStream();
  held = undefined;

  const reader = (rest ??= file.slice(offset, before ? file.size : end).stream().getReader({ mode: 'byob' }));
  // Now and then Firefox never answers a new stream's first read. Nor does Chromium if it has
  // collected the reader meanwhile, which our hold on it prevents.
  wait();
  for (let at = next; at < end; ) {
    const { value, done } = await reader.read(new Uint8Array(spare, at - from, end - at));
    if (done) throw new Error('The stream ended early.');
    spare = value.buffer;
    at += value.length;
  }
  held = { file, from, to: end };
  if (before && end < file.size) wait();
  else endStream();
  // The browser looks for a change to the file only as a stream begins.
  if (open && end === file.size && 'error' in readAtOnce(file.slice(0, 1))) return UNREADABLE;
  return { bytes: new Uint8Array(spare, offset - from, end - offset), lent: true };
}

function wait() {
  clearTimeout(timer);
  timer = setTimeout(endStream, PATIENCE_MS);
}

function endStream() {
  clearTimeout(timer);
  rest?.cancel().catch(() => {});
  rest = undefined;
}
