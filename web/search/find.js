// Runs a search on an open document. Nothing here touches the page.

import { HitSet } from './hits.js';

/** @import { Session } from '../engine/session.js' */

/** @typedef {import('../engine/calls.js').query.Spec} Query */

/**
 * @typedef {object} FindOptions
 * @property {AbortSignal} [signal]
 * @property {(progress: {done: number, total: number}) => void} [onProgress]
 * @property {(hits: HitSet, settled: number) => void} [onHits] follows the set as it grows. Several parts of
 *   the document are searched at once, so only the first `settled` hits are sure to keep their places.
 */

const MAX_WORKERS = 4;

/** Under this much of a blob, a worker costs more to start than it saves. */
const BYTES_PER_WORKER = 1 << 20;

/** The engine writes each hit as a little-endian double. */
const HIT_BYTES = 8;

/** @type {WeakMap<Session, Promise<unknown>>} */
const preparations = new WeakMap();

/**
 * Starts the workers that a search will need, if they have not started or have been let go.
 * @param {Session} session
 */
export function prepare(session) {
  if (preparations.has(session)) return;
  const jobs = Array.from({ length: countWorkers(session) }, () => session.job('prepare', {}));
  jobs.push(session.call('prepare', {})); // for suggestions
  preparations.set(session, Promise.allSettled(jobs).then(() => preparations.delete(session)));
}

/**
 * Finds the nodes that match a query. An expression that gives no nodes has a `value` or a `sequence` instead.
 * @param {Session} session
 * @param {Query} query
 * @param {FindOptions} [options]
 * @returns {Promise<{hits: HitSet} & import('../engine/calls.js').FinderCalls['find']['result']>}
 */
export async function find(session, query, { signal, onProgress, onHits } = {}) {
  await preparations.get(session);
  const hits = new HitSet();
  const parts = Array.from({ length: query.expression ? 1 : countWorkers(session) }, () => ({ hits: 0, fraction: 0, ended: false }));
  const failure = new AbortController();

  const results = parts.map(async (part, index) => {
    const result = await session.job('find', { query, part: index, parts: parts.length }, {
      signal: signal ? AbortSignal.any([signal, failure.signal]) : failure.signal,
      onProgress({ done, total }) {
        part.fraction = done / total;
        onProgress?.({ done: parts.reduce((sum, { fraction }) => sum + fraction, 0), total: parts.length });
      },
      onWrite(bytes) {
        part.hits += addHits(hits, bytes);
        onHits?.(hits, countSettled(parts));
      },
    });
    part.ended = true;
    onHits?.(hits, countSettled(parts));
    return result;
  });

  try {
    const [result] = await Promise.all(results);
    return { hits, ...result };
  } catch (error) {
    failure.abort();
    throw error;
  }
}

/** @param {Session} session */
export function countWorkers({ info, complete }) {
  if (!complete) return 1;
  return Math.min(navigator.hardwareConcurrency || 1, MAX_WORKERS, Math.ceil((info.fileBytes || info.blobBytes) / BYTES_PER_WORKER));
}

/**
 * @param {HitSet} hits
 * @param {Uint8Array} bytes
 * @returns {number} how many were added
 */
function addHits(hits, bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  for (let at = 0; at < bytes.length; at += HIT_BYTES) hits.add(view.getFloat64(at, true));
  return bytes.length / HIT_BYTES;
}

/** @param {{hits: number, ended: boolean}[]} parts */
function countSettled(parts) {
  let settled = 0;
  for (const { hits, ended } of parts) {
    settled += hits;
    if (!ended) break;
  }
  return settled;
}
