// Runs the engine over one source.

import { awaitedLater } from '../../lib/errors.js';
import { borrow, release } from './buffers.js';
import { engine } from './engine.js';

/** @import { Link } from '../../workers/link.js' */
/** @import { CompressorCalls, Member } from '../protocol.js' */
/** @import { Bytes } from './buffers.js' */
/** @import { Source } from './input.js' */
/** @import { Sink } from './sink.js' */

/** The jobs that may wait for each compressor, so that it never waits for the packer to look up. */
const JOBS_EACH = 8;

/**
 * What the engine calls while it packs. wasm/packer/host.go is the other side.
 * @typedef {object} Host
 * @property {Source['read']} read
 * @property {Source['readAt']} readAt
 * @property {number} archiveSize 0 unless readAt is to be used
 * @property {typeof borrow} borrow gives the arrays that the engine passes to the rest
 * @property {typeof release} release
 * @property {(job: Bytes) => Promise<Bytes>} compress
 * @property {number} depth how many jobs may be under way
 * @property {(bytes: Bytes, offset: number) => Promise<void>} write
 * @property {(members: Member[]) => Promise<string>} choose
 * @property {(blob: Bytes) => void} preview
 * @property {(member: string) => void} done
 * @property {(error: unknown) => void} fail
 */

/**
 * @param {Link<CompressorCalls>[]} compressors
 * @param {Source} source
 * @param {Pick<Sink, 'write'>} sink
 * @param {Pick<Host, 'choose' | 'preview'>} page
 * @returns {Promise<string>} the member that was taken from a zip, or ''
 */
export function run(compressors, source, sink, page) {
  return new Promise((done, fail) => {
    engine().pack({
      ...page,
      read: source.read,
      readAt: source.readAt,
      archiveSize: source.archive?.size ?? 0,
      borrow,
      release,
      compress: (job) => awaitedLater(compressors.reduce((a, b) => (b.backlog < a.backlog ? b : a)).call('compress', job)),
      depth: JOBS_EACH * compressors.length,
      async write(bytes, offset) {
        await sink.write(bytes, offset);
        release(bytes);
      },
      done,
      fail,
    });
  });
}
