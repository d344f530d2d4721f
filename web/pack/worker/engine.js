// Starts packer.wasm in a worker.

import { runGo } from '../../engine/go.js';

/** @import { Bytes } from './buffers.js' */

/**
 * What wasm/packer exports.
 * @typedef {object} Engine
 * @property {(host: import('./host.js').Host) => void} pack
 * @property {(job: Bytes, room: (size: number) => Bytes) => string | null} encode
 */

/**
 * @param {WebAssembly.Module} module
 * @returns {Promise<Engine>}
 */
export async function startEngine(module) {
  await runGo(module, () => postMessage({ type: 'exit' }));
  return Reflect.get(globalThis, 'copsePacker');
}
