// The worker's end of a Thread (thread.js). It gives the Go program
// (wasm/internal/bridge) its bytes and carries its answers to the page.

import { flatten } from './errors.js';
import { runGo } from './go.js';
import { holdLifeline } from './liveness.js';
import { readLocal } from './worker/local.js';

/** Bounds the output that the page has not consumed, and so the memory that a job takes. */
const MAX_UNCONSUMED = 4;

/** @type {Blob | undefined} the document, unless it is remote or there is none */
let file;

/** @type {(id: number, method: string, params: string) => void} */
let dispatch;

/** @type {Map<number, (reply: object) => void>} */
const questions = new Map();
let lastQuestion = 0;

/** @type {Promise<unknown>[]} */
const unconsumed = [];

/**
 * Sends a message that the page replies to.
 * @param {object} message
 * @param {Transferable[]} [transfer]
 * @returns {Promise<object>}
 */
function ask(message, transfer = []) {
  const question = ++lastQuestion;
  postMessage({ ...message, question }, { transfer });
  return new Promise((resolve) => questions.set(question, resolve));
}

/** What Go calls. Nothing here throws or rejects: a failure is a value with an error field. */
const host = {
  /** @param {typeof dispatch} callback */
  serve(callback) {
    dispatch = callback;
  },

  isRemote: () => !file,

  /**
   * @param {number} offset
   * @param {number} length
   */
  readLocal: (offset, length) => readLocal(/** @type {Blob} */ (file), offset, length),

  /** @param {[offset: number, length: number][]} ranges */
  readRemote: (ranges) => ask({ type: 'read', ranges }),

  /**
   * Frees bytes that Go has copied. It would keep them until its next collection, which a scan seldom causes.
   * @param {Uint8Array<ArrayBuffer>} bytes
   */
  release: (bytes) => void bytes.buffer.transfer(0),

  /**
   * @param {number} id
   * @param {number} done
   * @param {number} total
   */
  progress: (id, done, total) => postMessage({ type: 'progress', id, done, total }),

  /**
   * Returns a promise, which Go must wait for, if the page has fallen behind.
   * @param {number} id
   * @param {string | Uint8Array<ArrayBuffer>} data JSON to emit, or bytes to write
   */
  output(id, data) {
    unconsumed.push(ask({ type: 'output', id, data }, typeof data === 'string' ? [] : [data.buffer]));
    return unconsumed.length > MAX_UNCONSUMED ? unconsumed.shift() : undefined;
  },

  /**
   * @param {number} id
   * @param {string} json an object with either a result or an error
   */
  finish: (id, json) => postMessage({ type: 'finish', id, json }),
};

/** @param {WebAssembly.Module} module */
async function start(module) {
  Reflect.set(globalThis, 'copseHost', host);
  try {
    const [lifeline] = await Promise.all([holdLifeline(), runGo(module, () => postMessage({ type: 'exit' }))]);
    postMessage({ type: 'ready', lifeline });
  } catch (error) {
    postMessage({ type: 'exit', cause: flatten(error).message });
  }
}

addEventListener('message', ({ data: message }) => {
  switch (message.type) {
    case 'start':
      start(message.module);
      break;
    case 'file':
      file = message.file;
      break;
    case 'call':
      dispatch(message.id, message.method, message.params);
      break;
    case 'reply':
      questions.get(message.question)?.(message);
      questions.delete(message.question);
      break;
  }
});
