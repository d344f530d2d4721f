// The page's end of the workers that read one file: a packer, which builds the tree;
// its helpers, which tokenize stretches of the file or compress blocks of values; and
// the writer that it sends the index or the blob to.

import { WorkerLink } from '../workers/start.js';
import { compile } from '../workers/wasm.js';

/** @import { Input, PackOptions } from './index.js' */
/** @import { ConnectCalls, PackerCalls, PageCalls, StoragePath } from './protocol.js' */

/** One packer cannot keep more busy, and each takes memory. */
const MAX_HELPERS = 8;

export const WRITER = new URL('./worker/writer.js', import.meta.url);

/** Its workers live and die together. */
export class Pipeline {
  /** @type {WorkerLink<ConnectCalls>[]} */
  #helpers = [];
  /** @type {WorkerLink<PackerCalls>} */
  #packer;
  /** @type {PackOptions['chooseMember']} */
  #chooseMember;
  /** @type {ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>> | undefined} */
  #download;

  /** @param {number} [cores] how many it may keep busy */
  constructor(cores = navigator.hardwareConcurrency || 2) {
    const module = compile('packer');
    const onClose = (/** @type {unknown} */ reason) => this.close(reason);
    /** @type {import('../workers/link.js').Handlers<PageCalls>} */
    const handlers = {
      read: async () => (await this.#download?.read())?.value,
      choose: (members) => this.#choose(members),
    };
    this.#packer = new WorkerLink(new URL('./worker/packer.js', import.meta.url), handlers, { module, onClose });
    const script = new URL('./worker/helper.js', import.meta.url);
    const writer = this.#connect(new WorkerLink(WRITER, {}, { onClose }));
    const helpers = Array.from({ length: Math.min(cores, MAX_HELPERS) }, () => this.#connect(new WorkerLink(script, {}, { module, onClose })));
    this.#packer.call('connect', { writer, helpers }).catch(onClose);
  }

  /** Whether the workers have gone, by close() or by themselves. */
  get closed() {
    return this.#packer.closed;
  }

  /** @param {Blob} file */
  isPlain(file) {
    return this.#packer.call('isPlain', { file });
  }

  /**
   * @param {Blob} file
   * @param {PackOptions} options
   */
  index(file, { onProgress, onPreview }) {
    return this.#packer.call('index', { file }, { onProgress, onWrite: onPreview });
  }

  /**
   * @param {PackerCalls['repack']['params']} params
   * @param {PackOptions} options
   */
  repack(params, { onProgress }) {
    return this.#packer.call('repack', params, { onProgress });
  }

  /**
   * @param {Input} input
   * @param {StoragePath | null} path
   * @param {PackOptions} options
   */
  pack(input, path, { onProgress, onPreview, chooseMember, encoding }) {
    this.#chooseMember = chooseMember;
    if (!(input instanceof Blob)) this.#download = input.stream.getReader();
    const params = { input: input instanceof Blob ? input : { size: input.size }, path, encoding };
    return this.#packer.call('pack', params, { onProgress, onWrite: onPreview });
  }

  /** @param {unknown} [reason] */
  close(reason) {
    for (const worker of [this.#packer, ...this.#helpers]) worker.close(reason);
  }

  /**
   * Adds a helper, and returns the packer's end of a port to it.
   * @param {WorkerLink<ConnectCalls>} helper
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
