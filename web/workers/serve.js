// A worker's end of its link to the page. start.js is the other.

import { flatten } from '../lib/errors.js';
import { Link } from './link.js';
import { holdLockForLife } from './liveness.js';

/** @import { Calls, Handlers } from './link.js' */

/**
 * Answers the page's calls for as long as the worker lives.
 * @template {Calls} [Theirs={}]
 * @param {Handlers<Calls>} handlers
 * @param {typeof import('./go.js').runGo} [run] starts the worker's program
 * @returns {Link<Theirs>}
 */
export function serve(handlers, run) {
  /** @param {string} [cause] */
  const stopped = (cause) => void link.call('stopped', { cause });
  /** @type {(() => boolean) | void} */
  let compileMore;
  /** @param {{module: WebAssembly.Module}} params */
  const start = async ({ module }) => {
    const running = run?.(module, () => stopped()).catch((error) => stopped(flatten(error).message));
    let lock;
    [lock, compileMore] = await Promise.all([holdLockForLife(), running]);
    return lock;
  };
  /** @type {Link<Theirs>} */
  const link = new Link(self, Object.assign(handlers, { start, compile: () => compileMore?.() }));
  self.addEventListener('unhandledrejection', ({ reason }) => stopped(flatten(reason).message));
  return link;
}
