// The page's end of the workers that pack one file: a packer, which reads the
// text and builds the tree; the compressors that it sends blocks of values to; and
// the writer that it sends the blob to.

import { WorkerLink } from '../workers/start.js';
import { compile } from '../workers/wasm.js';

/** @import { Input, PackOptions } from './index.js' */
/** @import { HelperCalls, PackerCalls, PageCalls, StoragePath } from './protocol.js' */

/** One packer cannot keep more busy, and each takes memory. */
const MAX_COMPRESSORS = 3;

export const WRITER = new URL('./worker/writer.js', import.meta.url);

/** Its workers live and die together. */
export class Pipeline {
  /** @type {WorkerLink<HelperCalls>[]} */
  #helpers = [];
  /** @type {WorkerLink<PackerCalls>} */
  #packer;
  /** @type {PackOptions['chooseMember']} */
  #chooseMember;
  /** @type {ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>> | undefined} */
  #download;

  constructor() {
    const module = compile('packer');
    const onClose = (/** @type {unknown} */ reason) => this.close(reason);
    /** @type {import('../workers/link.js').Handlers<PageCalls>} */
    const handlers = {
      read: async () => (await this.#download?.read())?.value,
      choose: (members) => this.#choose(members),
    };
    this.#packer = new WorkerLink(new URL('./worker/packer.js', import.meta.url), handlers, { module, onClose });
    const count = Math.min(Math.max((navigator.hardwareConcurrency || 2) - 1, 1), MAX_COMPRESSORS);
    const compressor = new URL('./worker/compressor.js', import.meta.url);
    const writer = this.#connect(new WorkerLink(WRITER, {}, { onClose }));
    const compressors = Array.from({ length: count }, () => this.#connect(new WorkerLink(compressor, {}, { module, onClose })));
    this.#packer.call('connect', { writer, compressors }).catch(onClose);
  }

  /** Whether the workers have gone, by close() or by themselves. */
  get closed() {
    return this.#packer.closed;
  }

  /**
   * Has the workers pack something, so that the browser optimises their code before it matters.
   * @param {AbortSignal} signal stops that, as a real file does
   * @param {(blob: Uint8Array<ArrayBuffer>) => void} onBlob gets some of what they pack
   */
  rehearse(signal, onBlob) {
    if (signal.aborted) return;
    const ignore = () => {}; // A real file will meet any real fault.
    signal.addEventListener('abort', () => this.#packer.call('rest', undefined).catch(ignore));
    this.#packer.call('rehearse', undefined, { onWrite: (blob) => signal.aborted || onBlob(blob) }).catch(ignore);
  }

  /**
   * @param {Input} input
   * @param {StoragePath | null} path
   * @param {PackOptions} options
   */
  pack(input, path, { onProgress, onPreview, chooseMember }) {
    this.#chooseMember = chooseMember;
    if (!(input instanceof Blob)) this.#download = input.stream.getReader();
    const params = { input: input instanceof Blob ? input : { size: input.size }, path };
    return this.#packer.call('pack', params, { onProgress, onWrite: onPreview });
  }

  /** @param {unknown} [reason] */
  close(reason) {
    for (const worker of [this.#packer, ...this.#helpers]) worker.close(reason);
  }

  /**
   * Adds a helper, and returns the packer's end of a port to it.
   * @param {WorkerLink<HelperCalls>} helper
   */
  #connect(helper) {
    const { port1, port2 } = new MessageChannel();
    this.#helpers.push(helper);
    helper.call('connect', port1).catch((error) => this.close(error));
    return port2;
  }

  /** @param {PageCalls['choose']['params']} members largest first */
  async #choose(members) {
    try {
      return (await this.#chooseMember?.(members)) ?? members[0].name;
    } catch (error) {
      this.close(error); // A cancellation would come back from the worker as a failure.
      throw error;
    }
  }
}
