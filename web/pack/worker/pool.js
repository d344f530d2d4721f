// The packer's end of the compressors.

/** @import { Bytes } from './buffers.js' */

/** The jobs that may wait for each compressor, so that it never waits for the packer to look up. */
const JOBS_EACH = 8;

export class Pool {
  /** @type {{port: MessagePort, waiting: PromiseWithResolvers<Bytes>[]}[]} */
  #compressors;

  /** @param {MessagePort[]} ports */
  constructor(ports) {
    this.depth = JOBS_EACH * ports.length;
    this.#compressors = ports.map((port) => {
      /** @type {PromiseWithResolvers<Bytes>[]} */
      const waiting = [];
      port.onmessage = ({ data: { block, error } }) => {
        if (error) waiting.shift()?.reject(new Error(error));
        else waiting.shift()?.resolve(block);
      };
      return { port, waiting };
    });
  }

  /**
   * Hands a job to the compressor that has fewest.
   * @param {Bytes} job
   */
  compress(job) {
    const { port, waiting } = this.#compressors.reduce((a, b) => (b.waiting.length < a.waiting.length ? b : a));
    /** @type {PromiseWithResolvers<Bytes>} */
    const result = Promise.withResolvers();
    result.promise.catch(() => {}); // The engine waits for results in order, so it may be late for this one.
    waiting.push(result);
    port.postMessage(job, [job.buffer]);
    return result.promise;
  }
}
