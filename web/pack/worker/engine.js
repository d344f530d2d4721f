/** @import { Bytes } from './buffers.js' */

/**
 * What wasm/packer exports.
 * @typedef {object} Engine
 * @property {(host: import('./host.js').Host) => void} pack
 * @property {(job: Bytes, room: (size: number) => Bytes) => string | null} encode
 */

/**
 * Returns the worker's packer.wasm, which has started before any call comes.
 * @returns {Engine}
 */
export function engine() {
  return Reflect.get(globalThis, 'copsePacker');
}
