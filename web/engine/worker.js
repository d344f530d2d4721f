// The worker's end of an Engine (engine.js). It gives the Go program
// (wasm/internal/bridge) its bytes, and passes calls to it.

import { EngineError, flatten } from '../lib/errors.js';
import { free } from '../lib/free.js';
import { runGo } from '../workers/go.js';
import { Encoded } from '../workers/link.js';
import { serve } from '../workers/serve.js';
import { readLocal } from '../workers/local.js';

/** @import { Caller, Handlers, Link } from '../workers/link.js' */
/** @import { PageCalls, WorkerCalls } from './protocol.js' */

/**
 * What Go answers a call through.
 * @typedef {Omit<Caller, 'emit'> & {
 *   emit: (json: string) => Promise<void> | undefined, resolve: (json: string) => void, reject: (json: string) => void,
 *   readBlob: (index: number, offset: number, length: number) => ReturnType<typeof readLocal>,
 * }} Reply
 */

/** @type {Blob | undefined} the document, unless it is remote or there is none */
let file;
/** @type {Blob | undefined} what that is the index of, if it is no blob */
let text;

/** @type {(method: string, params: string, reply: Reply) => void} */
let dispatch;

/**
 * @param {string} method
 * @param {unknown} params
 * @param {Caller} caller
 * @returns {Promise<Encoded>}
 */
function callGo(method, params, caller) {
  return new Promise((resolve, reject) => {
    /** @type {Blob[]} those among the parameters: see bridge.Blob */
    const blobs = [];
    const json = JSON.stringify(params ?? {}, (_, value) => (value instanceof Blob ? { index: blobs.push(value) - 1, size: value.size } : value));
    dispatch(method, json, {
      ...caller,
      readBlob: (index, offset, length) => readLocal(blobs[index], offset, length),
      emit: (json) => caller.emit(new Encoded(json)),
      resolve: (json) => resolve(new Encoded(json)),
      reject(json) {
        const failure = JSON.parse(json);
        reject(new EngineError(failure.message, failure));
      },
    });
  });
}

/** @type {Handlers<WorkerCalls> & Handlers<import('../workers/link.js').Calls>} */
const handlers = {
  open(params, caller) {
    ({ file, text } = params);
    return callGo('open', { scans: params.scans, fileBytes: text?.size }, caller);
  },
};

/** @type {Link<PageCalls>} */
const page = serve(handlers, runGo);

/** @type {((value?: unknown) => void)[]} */
const resumers = [];
const pauses = new MessageChannel();
pauses.port1.onmessage = () => resumers.shift()?.();

/** What Go calls. Nothing here throws or rejects: a failure is a value with an error field. */
const host = {
  /**
   * @param {string[]} methods
   * @param {typeof dispatch} callback
   */
  serve(methods, callback) {
    dispatch = callback;
    for (const method of methods) handlers[method] ??= (params, caller) => callGo(method, params, caller);
  },

  isRemote: () => !file,

  /**
   * @param {boolean} isText
   * @param {number} offset
   * @param {number} length
   */
  readLocal: (isText, offset, length) => readLocal(/** @type {Blob} */ (isText ? text : file), offset, length),

  /** @param {PageCalls['read']['params']} ranges */
  readRemote: (ranges) =>
    page.call('read', ranges).then(
      (parts) => ({ parts }),
      (error) => ({ error: flatten(error) }),
    ),

  /** Resolves once the messages that are waiting have been taken. A timer would wait for 4 ms. */
  pause: () =>
    new Promise((resolve) => {
      resumers.push(resolve);
      pauses.port2.postMessage(null);
    }),

  /** Is given the bytes that Go has copied. */
  release: free,
};
Reflect.set(globalThis, 'copseHost', host);
