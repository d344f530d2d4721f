// The worker that reads a file's XML, builds its tree and lays out its blob.

import './life.js';

import { EngineError, flatten } from '../../engine/errors.js';
import { release } from './buffers.js';
import { Channel } from './channel.js';
import { startEngine } from './engine.js';
import { run } from './host.js';
import { openInput } from './input.js';
import { rehearse } from './rehearsal.js';
import { Sink } from './sink.js';

const PROGRESS_MS = 250;

/** @type {Promise<Parameters<typeof run>[0]>} */
let workers;
/** @type {Channel} */
let writer;
/** @type {PromiseWithResolvers<string>} */
const choice = Promise.withResolvers();
const rehearsal = new AbortController();
let previewed = false;

self.onmessage = async ({ data }) => {
  switch (data.type) {
    case 'start':
      start(data.module, data.ports);
      break;
    case 'rehearse':
      await rehearse(await workers, rehearsal.signal, (bytes) => postMessage({ type: 'rehearsed', bytes }));
      break;
    case 'rest':
      rehearsal.abort();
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

/**
 * @param {WebAssembly.Module} module
 * @param {MessagePort[]} ports to the writer, and then to the compressors
 */
function start(module, ports) {
  const [first, ...compressors] = ports.map((port) => new Channel(port));
  writer = first;
  workers = startEngine(module).then((engine) => ({ engine, compressors }));
}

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
  const source = await openInput(input, { gunzip, onRead: reporter(input.size) });
  const sink = new Sink(writer, file);
  try {
    const member = await run(await workers, source, sink, page);
    await sink.drain();
    return { blob: await sink.close(), member };
  } catch (error) {
    await sink.close().catch(() => {}); // It may never have opened.
    if (!source.doubtful) throw error;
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
