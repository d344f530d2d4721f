// The worker that reads a file's XML, builds its tree and writes its blob.

import { EngineError, flatten } from '../../engine/errors.js';
import { release } from './buffers.js';
import { startEngine } from './engine.js';
import { run } from './host.js';
import { openInput } from './input.js';
import { Pool } from './pool.js';
import { rehearse } from './rehearsal.js';
import { openSink } from './sinks.js';

const PROGRESS_MS = 100;

/** @type {Promise<Parameters<typeof run>[0]>} */
let workers;
/** @type {PromiseWithResolvers<string>} */
const choice = Promise.withResolvers();
const rehearsal = new AbortController();
let previewed = false;

self.onmessage = async ({ data }) => {
  switch (data.type) {
    case 'start':
      workers = startEngine(data.module).then((engine) => ({ engine, pool: new Pool(data.ports) }));
      break;
    case 'rehearse':
      await rehearse(await workers, rehearsal.signal);
      break;
    case 'pack':
      rehearsal.abort();
      await pack(data.input, data.file, true).then(
        (packed) => postMessage({ type: 'done', ...packed }),
        (error) => postMessage({ type: 'fail', error: describe(error) }),
      );
      break;
    case 'chosen':
      choice.resolve(data.name);
      break;
  }
};

/** @type {Parameters<typeof run>[3]} */
const page = {
  choose(members) {
    postMessage({ type: 'choose', members });
    return choice.promise;
  },
  preview(bytes) {
    if (!previewed) postMessage({ type: 'preview', bytes: bytes.slice() });
    previewed = true;
    release(bytes);
  },
};

/**
 * @param {Parameters<typeof openInput>[0]} input
 * @param {FileSystemFileHandle | null} file
 * @param {boolean} gunzip
 * @returns {Promise<{blob: Blob | null, member: string}>}
 */
async function pack(input, file, gunzip) {
  const [source, sink] = await Promise.all([openInput(input, { gunzip, onRead: reporter(input.size) }), openSink(file)]);
  try {
    const member = await run(await workers, source, sink, page);
    return { blob: sink.finish(), member };
  } catch (error) {
    if (!source.doubtful) throw error;
  } finally {
    sink.close();
  }
  return pack(input, file, false);
}

/**
 * Returns a function that adds up the bytes read, and now and then tells the page.
 * @param {number} total 0 if unknown
 */
function reporter(total) {
  let done = 0;
  let due = 0;
  return (/** @type {number} */ bytes) => {
    done += bytes;
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_MS;
    postMessage({ type: 'progress', done: total ? Math.min(done, total) : done, total });
  };
}

/** @param {any} error an Error, or the engine's own {message, line, column} */
function describe(error) {
  return flatten(error instanceof Error ? error : new EngineError(error.message, error));
}
