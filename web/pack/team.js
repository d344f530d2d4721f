// The page's end of the workers that pack one file: a packer, which reads the
// XML and builds the tree; the compressors that it sends blocks of values to; and
// the writer that it sends the blob to.

import { EngineError } from '../engine/errors.js';
import { watchLifeline } from '../engine/liveness.js';
import { compile, spawn } from '../engine/wasm.js';

/** @import { Input, Packed, PackOptions } from './index.js' */

/** One packer cannot keep more busy, and each takes memory. */
const MAX_COMPRESSORS = 3;

export class Team {
  /** Whether the workers have gone, by end() or by themselves. */
  ended = false;

  /** @type {PromiseWithResolvers<Packed>} */
  #outcome = Promise.withResolvers();
  /** @type {Worker[]} */
  #workers = [];
  #packer = this.#spawn(new URL('./worker/packer.js', import.meta.url));
  /** @type {Promise<void>} */
  #started;
  /** @type {PackOptions} */
  #options = {};
  /** @type {((blob: Uint8Array<ArrayBuffer>) => void) | undefined} */
  #onRehearsed;

  constructor() {
    this.#outcome.promise.catch(() => {}); // A spare team may end before it has a file.
    const count = Math.min(Math.max((navigator.hardwareConcurrency || 2) - 1, 1), MAX_COMPRESSORS);
    const helpers = [
      this.#spawn(new URL('./worker/writer.js', import.meta.url)),
      ...Array.from({ length: count }, () => this.#spawn(new URL('./worker/compressor.js', import.meta.url))),
    ];
    this.#started = compile('packer').then(
      (module) => {
        const ports = helpers.map((helper) => {
          const { port1, port2 } = new MessageChannel();
          helper.postMessage({ module, port: port1 }, [port1]);
          return port2;
        });
        this.#packer.postMessage({ type: 'start', module, ports }, ports);
      },
      (error) => this.end(error),
    );
  }

  /**
   * Has the workers pack something, so that the browser optimises their code before it matters.
   * @param {AbortSignal} signal stops that, as a real file does
   * @param {(blob: Uint8Array<ArrayBuffer>) => void} onBlob gets some of what they pack
   */
  async rehearse(signal, onBlob) {
    await this.#started;
    if (signal.aborted) return;
    this.#onRehearsed = (blob) => signal.aborted || onBlob(blob);
    signal.addEventListener('abort', () => this.#packer.postMessage({ type: 'rest' }));
    this.#packer.postMessage({ type: 'rehearse' });
  }

  /**
   * @param {Input} input
   * @param {FileSystemFileHandle | null} file
   * @param {PackOptions} options
   */
  async pack(input, file, options) {
    this.#options = options;
    await this.#started;
    if (!this.ended) this.#packer.postMessage({ type: 'pack', input, file }, input instanceof Blob ? [] : [input.stream]);
    return this.#outcome.promise;
  }

  /** @param {unknown} [reason] */
  end(reason) {
    this.ended = true;
    for (const worker of this.#workers) worker.terminate();
    this.#outcome.reject(reason);
  }

  /** @param {URL} script */
  #spawn(script) {
    const worker = spawn(script);
    worker.onmessage = ({ data }) => this.#receive(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.#die(event.message || 'its script could not be loaded');
    };
    this.#workers.push(worker);
    return worker;
  }

  #die(cause = 'the browser may have run out of memory') {
    this.end(new EngineError(`Reading stopped: ${cause}.`, { retryable: true, code: 'stopped' }));
  }

  /** @param {any} message one of those that the workers post */
  #receive(message) {
    if (this.ended) return;
    switch (message.type) {
      case 'ready':
        watchLifeline(message.lifeline, () => this.#die());
        break;
      case 'exit':
        this.#die(message.cause);
        break;
      case 'progress':
        this.#options.onProgress?.({ done: message.done, total: message.total });
        break;
      case 'rehearsed':
        this.#onRehearsed?.(message.bytes);
        break;
      case 'preview':
        this.#options.onPreview?.(message.bytes);
        break;
      case 'choose':
        this.#choose(message.members).catch((error) => this.end(error));
        break;
      case 'done':
        this.#outcome.resolve({ blob: message.blob, member: message.member });
        break;
      case 'fail':
        this.end(revive(message.error));
        break;
    }
  }

  /** @param {{name: string, size: number}[]} members largest first */
  async #choose(members) {
    const name = (await this.#options.chooseMember?.(members)) ?? members[0].name;
    this.#packer.postMessage({ type: 'chosen', name });
  }
}

/** @param {import('../engine/errors.js').ErrorDetails & {message: string}} flat */
function revive(flat) {
  const error = new EngineError(flat.message, flat);
  if (flat.code === 'storage') error.name = 'StorageError';
  return error;
}
