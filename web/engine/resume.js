// Carries a long download over broken connections.

import { EngineError } from './errors.js';
import { retrying } from './http.js';
import { discard } from './streams.js';

/** @import { Reply, Resource } from './http.js' */
/** @import { Bytes } from './streams.js' */

/**
 * Returns the body of a reply that has the whole file. If it breaks off, the
 * rest is asked for as a range, provided that the host vouches for its version.
 * @param {Resource} resource
 * @param {Reply} reply
 * @param {AbortSignal} [signal]
 * @returns {Bytes}
 */
export function resumable(resource, { headers, body }, signal) {
  const size = Number(headers.get('Content-Length'));
  const version = versionOf(headers);
  if (!size || !version) return body;

  let reader = body.getReader();
  let position = 0;
  let resumedAt = 0;

  /** @param {unknown} failure */
  async function resume(failure) {
    if (!(failure instanceof EngineError) || position === resumedAt || position >= size) throw failure;
    resumedAt = position;
    // If size was that of a gzipped form, the extra byte exists and shows in the length.
    const rest = await retrying(() => resource.get({ range: [position, size + 1], signal }), signal);
    const fits = rest.status === 206 && Number(rest.headers.get('Content-Length')) === size - position;
    if (!fits || versionOf(rest.headers) !== version) {
      discard(rest.body);
      throw failure;
    }
    reader = rest.body.getReader();
    return read();
  }

  /** @returns {Promise<ReadableStreamReadResult<Uint8Array<ArrayBuffer>>>} */
  const read = () => reader.read().catch(resume);

  return new ReadableStream({
    async pull(stream) {
      const { done, value } = await read();
      if (done) return stream.close();
      position += value.length;
      stream.enqueue(value);
    },
    cancel: () => reader.cancel(),
  });
}

/** @param {Headers} headers */
function versionOf(headers) {
  return headers.get('ETag') ?? headers.get('Last-Modified');
}
