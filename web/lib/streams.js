// Small tools for streams of bytes.

import { EngineError } from './errors.js';
import { free } from './free.js';

/** @typedef {ReadableStream<Uint8Array<ArrayBuffer>>} Bytes */
/** @typedef {(bytes: Uint8Array<ArrayBuffer>) => Promise<void>} Write */

/**
 * Reads at least length bytes, or all if there are fewer.
 * @param {Bytes} stream
 * @param {number} length
 */
async function readAtLeast(stream, length) {
  const reader = stream.getReader();
  const parts = [];
  for (let count = 0; count < length; ) {
    const { done, value } = await reader.read();
    if (done) break;
    parts.push(value);
    count += value.length;
  }
  reader.releaseLock();
  return concat(parts);
}

/**
 * Reads a stream that should hold at most limit bytes. If it holds more, so does the result, but not all of them.
 * @param {Bytes} stream
 * @param {number} limit
 */
export async function readUpTo(stream, limit) {
  const bytes = await readAtLeast(stream, limit + 1);
  if (bytes.length > limit) discard(stream);
  return bytes;
}

/**
 * Returns the start of a stream, and a stream that still has all of its bytes.
 * @param {Bytes} stream
 * @param {number} length
 * @returns {Promise<[Uint8Array, Bytes]>}
 */
export async function peek(stream, length) {
  const start = await readAtLeast(stream, length);
  return [start, stream.pipeThrough(new TransformStream({ start: (out) => out.enqueue(start.slice()) }))];
}

/** @param {Bytes} stream one that may have failed already */
export function discard(stream) {
  stream.cancel().catch(() => {});
}

/**
 * Returns the same bytes, and tells onCount how many have passed.
 * @param {Bytes} stream
 * @param {(count: number) => void} onCount
 * @returns {Bytes}
 */
export function counted(stream, onCount) {
  let count = 0;
  return stream.pipeThrough(
    new TransformStream({
      transform(bytes, out) {
        onCount((count += bytes.length));
        out.enqueue(bytes);
      },
    }),
  );
}

/**
 * Collects a stream of any size. Browsers write a large response body to a
 * temporary file, which they delete with the Blob, so this takes little memory.
 * @param {Bytes} stream
 * @param {string} [type]
 * @param {(chunk: Uint8Array) => void} [onCopied] is given each chunk that is no longer needed
 */
export async function spool(stream, type = 'application/octet-stream', onCopied = () => {}) {
  const reader = stream.getReader();
  /** @type {unknown} the stream's own error, which Response would replace with a vague one */
  let failure;
  /** @type {Uint8Array | undefined} */
  let last;
  /** @param {ReadableStreamDefaultController} out */
  const pull = async (out) => {
    if (last) onCopied(last);
    ({ value: last } = await reader.read().catch((error) => {
      failure = error;
      return { value: undefined };
    }));
    if (last) out.enqueue(last);
    else out.close();
  };
  // With no queue, a chunk is asked for only when the one before it has been copied.
  const body = new ReadableStream({ pull }, { highWaterMark: 0 });
  const blob = await new Response(body, { headers: { 'Content-Type': type } }).blob().catch(() => undefined);
  if (failure) throw failure;
  if (blob) return blob;
  const full = new EngineError('The browser has no room for a file this large. A private window has the least.');
  reader.cancel(full).catch(() => {});
  throw full;
}

/**
 * Collects all that produce writes in a Blob, which the browser moves to the disk if it is large.
 * A write gives up its array's buffer.
 * @template T
 * @param {(write: Write) => Promise<T>} produce
 * @param {string} [type]
 * @returns {Promise<{output: T, bytes: Blob}>}
 */
export async function spill(produce, type) {
  const { readable, writable } = new TransformStream();
  const writer = writable.getWriter();
  const producing = produce((bytes) => writer.write(bytes));
  producing.then(() => writer.close(), (error) => writer.abort(error)).catch(() => {});
  const bytes = await spool(readable, type, free);
  return { output: await producing, bytes };
}

/** @param {Uint8Array[]} parts */
export function concat(parts) {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
