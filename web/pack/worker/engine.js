// Starts packer.wasm in a worker, and tells the page of its life and death.

import { flatten } from '../../engine/errors.js';
import { runGo } from '../../engine/go.js';
import { holdLifeline } from '../../engine/liveness.js';

/** @import { Bytes } from './buffers.js' */

/**
 * What wasm/packer exports.
 * @typedef {object} Engine
 * @property {(host: import('./host.js').Host) => void} pack
 * @property {(job: Bytes, room: (size: number) => Bytes) => string | null} encode
 */

self.addEventListener('unhandledrejection', ({ reason }) => postMessage({ type: 'exit', cause: flatten(reason).message }));

/**
 * @param {WebAssembly.Module} module
 * @returns {Promise<Engine>}
 */
export async function startEngine(module) {
  holdLifeline().then((lifeline) => postMessage({ type: 'ready', lifeline }));
  await runGo(module, () => postMessage({ type: 'exit' }));
  return Reflect.get(globalThis, 'copsePacker');
}
