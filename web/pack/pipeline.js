// The page's end of the workers that read one file: a packer, which builds the tree;
// its helpers, which tokenize stretches of the file or compress blocks of values; the
// reader of those stretches; and the writer of the index or the blob. A file that is not plain UTF-8
// also gets an unpacker, with helpers of its own.

import { WorkerLink } from '../workers/start.js';
import { compile } from '../workers/wasm.js';

/** @import { Input, PackOptions } from './index.js' */
/** @import { ConnectCalls, PackerCalls, PageCalls, StoragePath, UnpackerSetupCalls } from './protocol.js' */

/** One packer cannot keep more busy, and each takes memory. */
const MAX_HELPERS = 8;

const PACKER = new URL('./worker/packer.js', import.meta.url);
const UNPACKER = new URL('./worker/unpacker.js', import.meta.url);
const HELPER = new URL('./worker/helper.js', import.meta.url);
const READER = new URL('./worker/reader.js', import.meta.url);
export const WRITER = new URL('./worker/writer.js', import.meta.url);

/** Its workers live and die together. */
export class Pipeline {
  /** @type {WorkerLink<any>[]} */
  #workers = [];
  /** @type {WorkerLink<PackerCalls>} */
  #packer;
  #cores;
  /** @type {{input: Input} & PackOptions | undefined} what is being packed */
  #packing;
  /** @type {ReadableStreamDefaultReader<Uint8Array<ArrayBuffer>> | undefined} */
  #download;

  /** @type {import('../workers/link.js').Handlers<PageCalls>} */
  #handlers = {
    read: async () => (await this.#download?.read())?.value,
    choose: (params) => this.#choose(params),
    startUnpacker: (port) => this.#startUnpacker(port),
    startHelper: (port) => this.#start(HELPER, 'unpacker').call('connect', port),
  };

  /** @param {number} [cores] how many it may keep busy */
  constructor(cores = navigator.hardwareConcurrency || 2) {
    this.#cores = Math.min(cores, MAX_HELPERS);
    this.#packer = this.#start(PACKER, 'packer');
    const reader = this.#connect(this.#start(READER));
    const writer = this.#connect(this.#start(WRITER));
    const helpers = Array.from({ length: this.#cores }, () => this.#connect(this.#start(HELPER, 'packer')));
    this.#packer.call('connect', { reader, writer, helpers }).catch((error) => this.close(error));
  }

  /** Whether the workers have gone, by close() or by themselves. */
  get closed() {
    return this.#packer.closed;
  }

  /** @param {AbortSignal} signal */
  compileAhead(signal) {
    return this.#packer.compileAhead(signal);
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
  pack(input, path, options) {
    const { onProgress, onPreview, encoding } = options;
    this.#packing = { input, ...options };
    if (!(input instanceof Blob || Array.isArray(input))) this.#download = input.stream.getReader();
    const sent = sendable(input);
    return this.#packer.call('pack', { input: encoding || Array.isArray(sent) ? null : sent, path }, { onProgress, onWrite: onPreview });
  }

  /** @param {unknown} [reason] */
  close(reason) {
    for (const worker of this.#workers) worker.close(reason);
  }

  /**
   * @param {URL} script
   * @param {string} [engine]
   * @returns {WorkerLink<any>}
   */
  #start(script, engine) {
    const worker = new WorkerLink(script, this.#handlers, { module: engine ? compile(engine) : undefined, onClose: (reason) => this.close(reason) });
    this.#workers.push(worker);
    return worker;
  }

  /**
   * Returns the packer's end of a port to a worker.
   * @param {WorkerLink<ConnectCalls>} worker
   */
  #connect(worker) {
    const { port1, port2 } = new MessageChannel();
    worker.call('connect', port1).catch((error) => this.close(error));
    return port2;
  }

  /** @param {MessagePort} port */
  #startUnpacker(port) {
    const { input, encoding = '', all = false } = /** @type {{input: Input} & PackOptions} */ (this.#packing);
    /** @type {WorkerLink<UnpackerSetupCalls>} */
    const unpacker = this.#start(UNPACKER, 'unpacker');
    return unpacker.call('connect', { port, input: sendable(input), encoding, all, cores: this.#cores });
  }

  /** @param {PageCalls['choose']['params']} params */
  async #choose({ members, files }) {
    try {
      return (await this.#packing?.chooseMember?.(members, files)) ?? members[0]?.name ?? '';
    } catch (error) {
      this.close(error); // A cancellation would come back from the worker as a failure.
      throw error;
    }
  }
}

/** @param {Input} input */
function sendable(input) {
  return input instanceof Blob || Array.isArray(input) ? input : { size: input.size };
}
