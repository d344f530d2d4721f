// Requests from the packer to the other workers, which answer them in order.

import { EngineError, flatten } from '../../engine/errors.js';

/** @import { Bytes } from './buffers.js' */

/** @typedef {{bytes?: Bytes, [field: string]: any}} Message its bytes are moved, not copied */

/** @param {Message} message */
const moved = ({ bytes }) => (bytes ? [bytes.buffer] : []);

export class Channel {
  #port;
  /** @type {PromiseWithResolvers<Message>[]} */
  #waiting = [];

  /** @param {MessagePort} port */
  constructor(port) {
    this.#port = port;
    port.onmessage = ({ data }) => {
      const request = this.#waiting.shift();
      if (data.error) request?.reject(new EngineError(data.error.message, data.error));
      else request?.resolve(data);
    };
  }

  /** How many requests have no answer yet. */
  get backlog() {
    return this.#waiting.length;
  }

  /**
   * @param {Message} message
   * @returns {Promise<Message>} which the caller may be late to wait for
   */
  ask(message) {
    /** @type {PromiseWithResolvers<Message>} */
    const request = Promise.withResolvers();
    request.promise.catch(() => {});
    this.#waiting.push(request);
    this.#port.postMessage(message, moved(message));
    return request.promise;
  }
}

/**
 * Answers a Channel's requests, one at a time.
 * @param {MessagePort} port
 * @param {(request: Message) => Message | Promise<Message>} handle
 */
export function answer(port, handle) {
  let turn = Promise.resolve();
  port.onmessage = ({ data }) => {
    turn = turn
      .then(() => handle(data))
      .then(
        (reply) => port.postMessage(reply, moved(reply)),
        (error) => port.postMessage({ error: flatten(error) }),
      );
  };
}
