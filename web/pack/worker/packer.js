// The worker that builds a file's tree, and lays out its index or its blob.

import { awaitedLater, EngineError } from '../../lib/errors.js';
import { runGo } from '../../workers/go.js';
import { Link } from '../../workers/link.js';
import { serve } from '../../workers/serve.js';
import { borrow, release } from './buffers.js';
import { leastBusy, runTask } from './engine.js';
import { readable } from './input.js';
import { throttled } from './progress.js';
import { Sink } from './sink.js';
import { openSource } from './source.js';

/** @import { Caller, Handlers } from '../../workers/link.js' */
/** @import { HelperCalls, Packed, PackerCalls, PageCalls, ReaderCalls, StoragePath, WriterCalls } from '../protocol.js' */
/** @import { Bytes } from './buffers.js' */
/** @import { Output } from './engine.js' */

/** The jobs that may wait for each helper, so that it never waits for the packer to look up. */
const BLOCKS_EACH = 8;
const GUESSES_EACH = 3;

/** One packer cannot keep more busy compressing, and each takes memory. */
const MAX_COMPRESSORS = 3;

/** @type {Link<HelperCalls>[]} */
let helpers;
/** @type {Link<WriterCalls>} */
let writer;
/** @type {Link<ReaderCalls>} */
let reader;
let previewed = false;

/** @type {Handlers<PackerCalls>} */
const handlers = {
  connect(ports) {
    writer = new Link(ports.writer, {});
    reader = new Link(ports.reader, {});
    helpers = ports.helpers.map((port) => new Link(port, {}));
  },

  isPlain: ({ file }) => runTask('isPlain', { text: readable(file) }),

  async index({ file }, caller) {
    const guessers = isWorthSharing(file) ? helpers : [];
    if (guessers.length > 0) void awaitedLater(reader.call('openText', file));
    for (const helper of guessers) void awaitedLater(helper.call('openText', file));
    const host = { text: readable(file), guess, guessDepth: GUESSES_EACH * guessers.length };
    const [indexed, index] = await writing(null, caller, (output) => runTask('index', { ...output, ...host }));
    return indexed ? index : null;
  },

  async repack({ file, index, path }, caller) {
    const host = { text: readable(file), index: readable(index) };
    const [, blob] = await writing(path, caller, (output) => runTask('repack', { ...output, ...host }));
    return blob;
  },

  async pack({ input, path }, caller) {
    try {
      return await pack(input, path, caller);
    } catch (error) {
      if (error instanceof EngineError && error.code === 'gunzip') return pack(null, path, caller);
      throw error;
    }
  },
};

/** @type {Link<PageCalls>} */
const page = serve(handlers, runGo);

/**
 * The packer is done with a small file before helpers could get going. And for the first
 * second the browser needs a core of its own, to fetch the file and optimise the engine.
 * @param {Blob} file
 */
function isWorthSharing({ size }) {
  return size >= (helpers.length > 2 ? 8 << 20 : 128 << 20);
}

/**
 * Has a helper do a job, once the reader has the part of the file that it needs.
 * @param {Bytes} job
 * @param {number} offset
 * @param {number} length
 */
function guess(job, offset, length) {
  const read = reader.call('read', { into: borrow(length), offset });
  return awaitedLater(read.then((bytes) => leastBusy(helpers).call('guess', { job, bytes, offset })));
}

/**
 * @param {PackerCalls['pack']['params']['input']} input
 * @param {StoragePath | null} path
 * @param {Pick<Caller, 'progress' | 'write'>} caller
 * @returns {Promise<Packed>}
 */
async function pack(input, path, caller) {
  const { read, relayed, member } = await openSource(input, { page, helper: helpers[helpers.length - 1], caller });
  const [, blob] = await writing(path, caller, (output) => runTask('pack', { ...output, read, relayed }));
  return { blob, member: await member() };
}

/**
 * Runs a task that writes to a file of storage or, if path is null, to a Blob.
 * @template T
 * @param {StoragePath | null} path
 * @param {Pick<Caller, 'progress' | 'write'>} caller
 * @param {(output: Output) => Promise<T>} task
 * @returns {Promise<[T, Blob | null]>}
 */
async function writing(path, caller, task) {
  const sink = new Sink(writer, path);
  const compressors = helpers.slice(0, Math.min(Math.max(helpers.length - 1, 1), MAX_COMPRESSORS));
  try {
    const result = await task({
      start: (job) => awaitedLater(leastBusy(compressors).call('work', job)),
      depth: BLOCKS_EACH * compressors.length,
      async write(bytes, offset) {
        await sink.write(bytes, offset);
        release(bytes);
      },
      preview(blob) {
        if (!previewed) caller.write(blob.slice());
        previewed = true;
        release(blob);
      },
      progress: throttled(caller),
    });
    await sink.drain();
    return [result, await sink.close()];
  } catch (error) {
    await sink.close().catch(() => {}); // It may never have opened.
    throw error;
  }
}
