/**
 * @typedef {object} ErrorDetails
 * @property {boolean} [retryable] whether the same request may succeed if made again
 * @property {string} [code] the kind of failure, for callers that treat one specially
 * @property {number} [line] from 1, where the fault has a place in some text
 * @property {number} [column] from 1
 */

/** A failure whose message is fit to show to the user. */
export class EngineError extends Error {
  /**
   * @param {string} message
   * @param {ErrorDetails} [details]
   */
  constructor(message, { retryable = false, code, line, column } = {}) {
    super(message);
    this.name = 'EngineError';
    this.retryable = retryable;
    this.code = code;
    this.line = line;
    this.column = column;
  }
}

/**
 * Returns what must survive when an error passes between threads: cloning an
 * Error drops the fields that were added to it.
 * @param {unknown} error
 * @returns {ErrorDetails & {message: string}}
 */
export function flatten(error) {
  if (!(error instanceof EngineError)) {
    return { message: error instanceof Error ? error.message : String(error) };
  }
  const { message, retryable, code, line, column } = error;
  return { message, retryable, code, line, column };
}

/**
 * Settles as promise does, but rejects as soon as signal aborts.
 * @template T
 * @param {Promise<T>} promise
 * @param {AbortSignal} [signal]
 * @returns {Promise<T>}
 */
export function abortable(promise, signal) {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/**
 * Returns a signal that aborts when either of these does.
 * @param {AbortSignal} own
 * @param {AbortSignal} [callers]
 */
export function eitherSignal(own, callers) {
  return callers ? AbortSignal.any([own, callers]) : own;
}

/**
 * Keeps a promise that fails before anyone waits for it from being reported as unhandled.
 * @template T
 * @param {Promise<T>} promise
 */
export function awaitedLater(promise) {
  promise.catch(() => {});
  return promise;
}
