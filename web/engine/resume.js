// Carries a long download over broken connections.

import { EngineError } from '../lib/errors.js';
import { discard } from '../lib/streams.js';
import { retrying } from './http.js';

/** @import { Reply, Resource } from './http.js' */
/** @import { Bytes } from '../lib/streams.js' */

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
  /** @type {unknown} why the download last broke off, if it has */
  let failure;

  async function resume() {
    if (!(failure instanceof EngineError) || position === resumedAt || position >= size) throw failure;
    resumedAt = position;
    // If size was that of a gzipped form, the extra byte exists and shows in the length.
    const rest = await retrying(() => resource.get({ range: [position, size + 1], signal }), signal);
    const length = Number(rest.headers.get('Content-Length'));
    if (rest.status !== 206 || !length || length > size - position || versionOf(rest.headers) !== version) {
      discard(rest.body);
      throw failure;
    }
    reader = rest.body.getReader();
  }

  async function read() {
    for (;;) {
      try {
        const result = await reader.read();
        // A range may end early without any fault, since a host may send less than it was asked for.
        if (!result.done || !failure || position >= size) return result;
      } catch (error) {
        failure = error;
      }
      await resume();
    }
  }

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
