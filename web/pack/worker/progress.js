// Reports of progress, no more often than they can be seen.

/** @import { Caller } from '../../workers/link.js' */

const PROGRESS_MS = 250;

/**
 * @param {Pick<Caller, 'progress'>} caller
 * @returns {Caller['progress']}
 */
export function throttled(caller) {
  let due = 0;
  return (done, total) => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_MS;
    caller.progress(done, total);
  };
}

/**
 * Returns a function that is told of each read, and reports their sum.
 * @param {Pick<Caller, 'progress'>} caller
 * @param {number} total 0 if it is not known
 */
export function counter(caller, total) {
  const progress = throttled(caller);
  let done = 0;
  return (/** @type {number} */ bytes) => progress(Math.min((done += bytes), total || Infinity), total);
}
