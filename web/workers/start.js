// The page's end of a worker. serve.js is the other.

import { EngineError } from '../lib/errors.js';
import { Link } from './link.js';
import { watchForDeath } from './liveness.js';

/** @import { Calls, Handlers, Listeners } from './link.js' */

/**
 * A worker, and the link to it. Closing the link ends the worker, and the worker's death closes the link.
 * @template {Calls} Theirs
 * @extends {Link<Theirs>}
 */
export class WorkerLink extends Link {
  #worker;
  #onClose;
  /** @type {Promise<unknown>} */
  #started;
  /** Lets a call that waits for a slow download of the program fail as soon as the link closes. */
  #ended = Promise.withResolvers();

  /**
   * @param {URL} script
   * @param {Handlers<Calls>} handlers
   * @param {object} [options]
   * @param {Promise<WebAssembly.Module>} [options.module] the program that it runs
   * @param {(reason: unknown) => void} [options.onClose]
   */
  constructor(script, handlers, { module, onClose } = {}) {
    const worker = spawn(script);
    super(worker, { ...handlers, stopped: (/** @type {{cause?: string}} */ { cause }) => this.#died(cause) });
    this.#worker = worker;
    this.#onClose = onClose;
    worker.onerror = (event) => {
      event.preventDefault();
      this.#died(event.message || 'its script could not be loaded');
    };
    this.#started = this.#start(module).catch((error) => this.close(error));
  }

  /**
   * Calls the worker, once it has started.
   * @override
   * @template {keyof Theirs & string} M
   * @param {M} method
   * @param {Theirs[M]['params']} params
   * @param {Listeners<Theirs[M]['emits']>} [listeners]
   * @returns {Promise<Theirs[M]['result']>}
   */
  async call(method, params, listeners) {
    await this.#started;
    return super.call(method, params, listeners);
  }

  /**
   * Has the worker compile its program while it has nothing else to do, which the signal says.
   * @param {AbortSignal} signal
   */
  async compileAhead(signal) {
    for (let more = true; more && !signal.aborted; ) more = await /** @type {WorkerLink<any>} */ (this).call('compile', undefined);
  }

  /**
   * Ends the worker at once.
   * @override
   * @param {unknown} [reason] for its calls to reject with
   */
  close(reason = new DOMException('The document was closed.', 'AbortError')) {
    if (this.closed) return;
    super.close(reason);
    this.#worker.terminate();
    this.#ended.resolve(undefined);
    this.#onClose?.(reason);
  }

  /** @param {Promise<WebAssembly.Module>} [compiling] */
  async #start(compiling) {
    const module = await Promise.race([compiling, this.#ended.promise]);
    watchForDeath(await super.call('start', { module }), () => this.#died());
  }

  #died(cause = 'the browser may have run out of memory') {
    this.close(new EngineError(`The engine stopped: ${cause}.`, { retryable: true, code: 'stopped' }));
  }
}

/**
 * Starts a module worker.
 * @param {URL} script
 */
function spawn(script) {
  if (script.origin === location.origin) return new Worker(script, { type: 'module' });

  // A worker's script must have the page's origin, but what it imports need not.
  const loader = URL.createObjectURL(new Blob([`import ${JSON.stringify(script)};`], { type: 'text/javascript' }));
  const worker = new Worker(loader, { type: 'module' });
  URL.revokeObjectURL(loader);
  return worker;
}
