// GET requests that notice a stall, and whose failures say what went wrong.

import { abortable, eitherSignal, EngineError } from '../lib/errors.js';

/** A host may have to wake up, or fetch the file from elsewhere, before it sends anything. */
const FIRST_BYTE_MS = 60_000;
const STALL_MS = 10_000;
const RETRY_DELAYS_MS = [200, 800];

/**
 * @typedef {object} Reply
 * @property {number} status 200, or for a range also 206 or 416
 * @property {Headers} headers
 * @property {ReadableStream<Uint8Array<ArrayBuffer>>} body
 */

/** A file on some server. */
export class Resource {
  /** When a byte last came. Requests queue behind one another, so one is stalled only if all are. */
  #heardAt = 0;

  /** @param {URL} url */
  constructor(url) {
    this.url = url;
  }

  /**
   * Makes one request.
   * @param {{range?: [start: number, end: number], signal?: AbortSignal}} options
   * @returns {Promise<Reply>}
   */
  async get({ range, signal }) {
    const request = new AbortController();
    const stop = eitherSignal(request.signal, signal);
    const fetching = fetch(this.url, {
      signal: stop,
      // Only this form of Range needs no CORS preflight and works on every host.
      headers: range ? { Range: `bytes=${range[0]}-${range[1] - 1}` } : {},
      // The browser's cache would queue parallel ranges, and could mix two versions of the file.
      cache: range ? 'no-store' : 'no-cache',
    });
    const { ok, status, headers, body } = await this.#hear(fetching, request, stop, FIRST_BYTE_MS);
    if (!ok && !(range && status === 416)) {
      request.abort();
      throw this.#refusal(status);
    }
    return { status, headers, body: this.#watch(body ?? new Blob().stream(), request, stop) };
  }

  /**
   * Explains why requests get no reply. Browsers hide that from a page, but if
   * the server answers a request whose reply may not be read, the cause is CORS.
   * @param {AbortSignal} [signal]
   */
  async explainSilence(signal) {
    const { host, origin, protocol } = this.url;
    if (origin !== location.origin && (await this.#answersOpaquely(signal))) {
      return new EngineError(
        `${host} does not let pages from other sites read this file. Its server must send the header ` +
          `"Access-Control-Allow-Origin: *" (CORS). You can also download the file and drop it here.`,
        { retryable: true, code: 'cors' },
      );
    }
    if (protocol === 'http:' && location.protocol === 'https:') {
      return new EngineError(`This page is secure, so the browser may not read from http://${host}. Try https://.`);
    }
    return this.#silence();
  }

  /** @param {AbortSignal} [signal] */
  #answersOpaquely(signal) {
    const timeout = AbortSignal.timeout(FIRST_BYTE_MS);
    const probe = fetch(this.url, { method: 'HEAD', mode: 'no-cors', cache: 'no-store', signal: timeout });
    return abortable(probe.then(Boolean, () => false), signal);
  }

  /**
   * @param {ReadableStream<Uint8Array<ArrayBuffer>>} body
   * @param {AbortController} request
   * @param {AbortSignal} stop
   */
  #watch(body, request, stop) {
    const reader = body.getReader();
    let patience = FIRST_BYTE_MS; // some hosts send their headers long before they have the file
    return new ReadableStream({
      pull: async (stream) => {
        const { done, value } = await this.#hear(reader.read(), request, stop, patience);
        patience = STALL_MS;
        if (done) stream.close();
        else stream.enqueue(value);
      },
      cancel: () => request.abort(),
    });
  }

  /**
   * Waits for the next step of a request, and aborts the request if it stalls.
   * @template T
   * @param {Promise<T>} step
   * @param {AbortController} request
   * @param {AbortSignal} stop aborts when request does, or its caller
   * @param {number} patience in milliseconds
   */
  async #hear(step, request, stop, patience) {
    const check = () => {
      const quiet = performance.now() - this.#heardAt;
      if (quiet < patience) timer = setTimeout(check, patience - quiet);
      else request.abort(patience === STALL_MS ? this.#stall() : this.#timeout());
    };
    let timer = setTimeout(check, patience);
    try {
      const result = await step;
      this.#heardAt = performance.now();
      return result;
    } catch {
      throw stop.aborted ? stop.reason : this.#silence();
    } finally {
      clearTimeout(timer);
    }
  }

  #stall() {
    return new EngineError(`${this.url.host} stopped responding.`, { retryable: true });
  }

  #timeout() {
    const message = `${this.url.host} sent nothing for ${FIRST_BYTE_MS / 1000} seconds.`;
    return new EngineError(message, { retryable: true, code: 'timeout' });
  }

  #silence() {
    const advice = navigator.onLine ? 'Check the address and your network.' : 'You are offline.';
    return new EngineError(`The connection to ${this.url.host} failed. ${advice}`, { retryable: true, code: 'network' });
  }

  /** @param {number} status */
  #refusal(status) {
    const { host, pathname } = this.url;
    if (status === 404 || status === 410) return new EngineError(`${host} has no file ${pathname} (HTTP ${status}).`);
    if (status === 401 || status === 403) return new EngineError(`${host} denies access to ${pathname} (HTTP ${status}).`);
    const retryable = status >= 500 || status === 408 || status === 429;
    return new EngineError(`${host} could not send ${pathname} (HTTP ${status}).`, { retryable });
  }
}

/**
 * Repeats attempt a few times while it fails in a way that may pass. After a
 * timeout the user has waited long enough, and decides whether to try again.
 * @template T
 * @param {() => Promise<T>} attempt
 * @param {AbortSignal} [signal]
 */
export async function retrying(attempt, signal) {
  for (const delay of RETRY_DELAYS_MS) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof EngineError && error.retryable) || error.code === 'timeout') throw error;
    }
    await abortable(new Promise((resolve) => setTimeout(resolve, delay)), signal);
  }
  return attempt();
}
