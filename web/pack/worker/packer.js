// The worker that builds a file's tree, and lays out its index or its blob.

import { awaitedLater } from '../../lib/errors.js';
import { runGo } from '../../workers/go.js';
import { Link } from '../../workers/link.js';
import { serve } from '../../workers/serve.js';
import { release } from './buffers.js';
import { runTask } from './engine.js';
import { openInput, readable } from './input.js';
import { Sink } from './sink.js';

/** @import { Caller, Handlers } from '../../workers/link.js' */
/** @import { HelperCalls, Packed, PackerCalls, PageCalls, StoragePath, WriterCalls } from '../protocol.js' */
/** @import { Output } from './engine.js' */

const PROGRESS_MS = 250;

/** The jobs that may wait for each helper, so that it never waits for the packer to look up. */
const BLOCKS_EACH = 8;
const GUESSES_EACH = 2;

/** One packer cannot keep more busy compressing, and each takes memory. */
const MAX_COMPRESSORS = 3;

/** @type {Link<HelperCalls>[]} */
let helpers;
/** @type {Link<WriterCalls>} */
let writer;
let previewed = false;
/** @type {Promise<string> | undefined} */
let chosen;

/** @type {Handlers<PackerCalls>} */
const handlers = {
  connect(ports) {
    writer = new Link(ports.writer, {});
    helpers = ports.helpers.map((port) => new Link(port, {}));
  },

  isPlain: ({ file }) => runTask('isPlain', { text: readable(file) }),

  async index({ file }, caller) {
    /** @param {Uint8Array<ArrayBuffer>} job */
    const guess = (job) => awaitedLater(leastBusy(helpers).call('guess', { file, job }));
    const host = { text: readable(file), guess, guessDepth: GUESSES_EACH * helpers.length };
    const [indexed, index] = await writing(null, caller, (output) => runTask('index', { ...output, ...host }));
    return indexed ? index : null;
  },

  async repack({ file, index, path }, caller) {
    const host = { text: readable(file), index: readable(index) };
    const [, blob] = await writing(path, caller, (output) => runTask('repack', { ...output, ...host }));
    return blob;
  },

  pack: (params, caller) => pack(params, caller, true),
};

/** @type {Link<PageCalls>} */
const page = serve(handlers, runGo);

/**
 * @param {PackerCalls['pack']['params']} params
 * @param {Pick<Caller, 'progress' | 'write'>} caller
 * @param {boolean} gunzip
 * @returns {Promise<Packed>}
 */
async function pack({ input, path, encoding = '' }, caller, gunzip) {
  const progress = throttled(caller.progress);
  let done = 0;
  const source = await openInput(input instanceof Blob ? input : () => page.call('read', undefined), {
    gunzip,
    onRead: (bytes) => progress(Math.min((done += bytes), input.size || Infinity), input.size),
  });
  try {
    const [member, blob] = await writing(path, caller, (output) =>
      runTask('pack', {
        ...output,
        encoding,
        read: source.read,
        readAt: source.readAt,
        archiveSize: source.archive?.size ?? 0,
        choose: (members) => (chosen ??= page.call('choose', members)),
      }),
    );
    return { blob, member };
  } catch (error) {
    if (!source.doubtful) throw error;
    return pack({ input, path, encoding }, caller, false);
  }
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
      compress: (job) => awaitedLater(leastBusy(compressors).call('compress', job)),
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
      progress: throttled(caller.progress),
    });
    await sink.drain();
    return [result, await sink.close()];
  } catch (error) {
    await sink.close().catch(() => {}); // It may never have opened.
    throw error;
  }
}

/** @param {Link<HelperCalls>[]} links */
function leastBusy(links) {
  return links.reduce((a, b) => (b.backlog < a.backlog ? b : a));
}

/**
 * @param {Caller['progress']} progress
 * @returns {Caller['progress']} one that drops the reports that are too close to be seen
 */
function throttled(progress) {
  let due = 0;
  return (done, total) => {
    if (performance.now() < due) return;
    due = performance.now() + PROGRESS_MS;
    progress(done, total);
  };
}
