// The worker that reads a file's text, builds its tree and lays out its blob.

import { EngineError } from '../../lib/errors.js';
import { runGo } from '../../workers/go.js';
import { Link } from '../../workers/link.js';
import { serve } from '../../workers/serve.js';
import { release } from './buffers.js';
import { run } from './host.js';
import { openInput } from './input.js';
import { rehearse } from './rehearsal.js';
import { Sink } from './sink.js';

/** @import { Caller, Handlers } from '../../workers/link.js' */
/** @import { CompressorCalls, Packed, PackerCalls, PageCalls, WriterCalls } from '../protocol.js' */

const PROGRESS_MS = 250;

/** @type {Link<CompressorCalls>[]} */
let compressors;
/** @type {Link<WriterCalls>} */
let writer;
const rehearsal = new AbortController();
let previewed = false;
/** @type {Promise<string> | undefined} */
let chosen;

/** @type {Handlers<PackerCalls>} */
const handlers = {
  connect(ports) {
    writer = new Link(ports.writer, {});
    compressors = ports.compressors.map((port) => new Link(port, {}));
  },
  rehearse: (_, caller) => rehearse(compressors, rehearsal.signal, caller.write),
  rest: () => rehearsal.abort(),
  pack(params, caller) {
    rehearsal.abort();
    return pack(params, caller, true).catch((error) => {
      // The engine's own faults come as {message, line, column}.
      throw error instanceof Error ? error : new EngineError(error.message, error);
    });
  },
};

/** @type {Link<PageCalls>} */
const page = serve(handlers, runGo);

/**
 * @param {PackerCalls['pack']['params']} params
 * @param {Pick<Caller, 'progress' | 'write'>} caller
 * @param {boolean} gunzip
 * @returns {Promise<Packed>}
 */
async function pack({ input, path }, caller, gunzip) {
  const bytes = input instanceof Blob ? input : () => page.call('read', undefined);
  const source = await openInput(bytes, { gunzip, onRead: reporter(input.size, caller.progress) });
  const sink = new Sink(writer, path);
  try {
    const member = await run(compressors, source, sink, {
      choose: (members) => (chosen ??= page.call('choose', members)),
      preview(blob) {
        if (!previewed) caller.write(blob.slice());
        previewed = true;
        release(blob);
      },
    });
    await sink.drain();
    return { blob: await sink.close(), member };
  } catch (error) {
    await sink.close().catch(() => {}); // It may never have opened.
    if (!source.doubtful) throw error;
  }
  return pack({ input, path }, caller, false);
}

/**
 * Returns a function that adds up the bytes read, and now and then tells the page.
 * @param {number} total 0 if unknown
 * @param {Caller['progress']} progress
 */
function reporter(total, progress) {
  let done = 0;
  let due = 0;
  return (/** @type {number} */ bytes) => {
    done += bytes;
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_MS;
    progress(total ? Math.min(done, total) : done, total);
  };
}
