// The worker that takes files out of their compression, archives and encodings, and
// writes their text to the packer.

import { awaitedLater } from '../../lib/errors.js';
import { runGo } from '../../workers/go.js';
import { Link } from '../../workers/link.js';
import { serve } from '../../workers/serve.js';
import { release } from './buffers.js';
import { leastBusy, runTask } from './engine.js';
import { readables } from './folder.js';
import { downloading, readable } from './input.js';
import { counter } from './progress.js';

/** @import { Caller, Handlers } from '../../workers/link.js' */
/** @import { HelperCalls, PageCalls, Unpacking, UnpackerCalls, UnpackerSetupCalls } from '../protocol.js' */
/** @import { Bytes } from './buffers.js' */

/** The blocks of bzip2 that may wait for each helper. */
const BLOCKS_EACH = 2;

/** @type {Link<HelperCalls>[]} */
const helpers = [];

/** @type {Handlers<UnpackerSetupCalls>} */
const forPage = {
  connect({ port, ...unpacking }) {
    /** @type {Handlers<UnpackerCalls>} */
    const forPacker = { unpack: ({ start }, caller) => unpack(unpacking, start, caller) };
    void new Link(port, forPacker);
  },
};

/** @type {Link<PageCalls>} */
const page = serve(forPage, runGo);

/**
 * @param {Unpacking} unpacking
 * @param {Bytes} start of a download, which the packer has taken
 * @param {Caller} caller
 */
function unpack({ input, encoding, all, cores }, start, caller) {
  /** @param {Bytes} bytes */
  const write = async (bytes) => {
    const copy = bytes.slice();
    release(bytes);
    await caller.write(copy);
  };
  if (Array.isArray(input)) {
    const total = input.reduce((sum, { size }) => sum + size, 0);
    return runTask('unpackFiles', { write, encoding, files: readables(input, counter(caller, total)) });
  }
  const onRead = counter(caller, input.size);
  return runTask('unpack', {
    write,
    encoding,
    all,
    ...(input instanceof Blob ? { file: readable(input, onRead) } : { read: downloading(start, () => page.call('read', undefined), onRead) }),
    choose: (members, files) => page.call('choose', { members, files }),
    start: (job) => awaitedLater(idleHelper(cores).call('work', job)),
    depth: BLOCKS_EACH * cores,
  });
}

/**
 * Returns the helper that is least busy, and starts another if that is busy too.
 * @param {number} most
 */
function idleHelper(most) {
  if (helpers.length < most && helpers.every(({ backlog }) => backlog > 0)) {
    const { port1, port2 } = new MessageChannel();
    helpers.push(new Link(port1, {}));
    void page.call('startHelper', port2);
  }
  return leastBusy(helpers);
}
