// Finds the text of an input for the packer: the input itself, what the browser gunzips
// of it, or else what the unpacker makes of it.

import { Link } from '../../workers/link.js';
import { runTask } from './engine.js';
import { downloading, inOrder, outputOf, readable, readStart } from './input.js';
import { counter } from './progress.js';

/** @import { Caller } from '../../workers/link.js' */
/** @import { HelperCalls, PackerCalls, PageCalls, UnpackerCalls } from '../protocol.js' */
/** @import { Bytes } from './buffers.js' */
/** @import { Read } from './input.js' */

/**
 * @typedef {object} Source
 * @property {Read} read
 * @property {boolean} relayed whether it gives the unpacker's frames, and not plain text
 * @property {() => Promise<string>} member waits for the end, and gives the one that was taken from a zip, or ''
 */

/** More than the engine looks at to tell a format. */
const START_BYTES = 128 << 10;

/**
 * @param {PackerCalls['pack']['params']['input']} input
 * @param {{page: Link<PageCalls>, helper: Link<HelperCalls>, caller: Pick<Caller, 'progress'>}} links
 * @returns {Promise<Source>}
 */
export async function openSource(input, { page, helper, caller }) {
  const onProgress = (/** @type {{done: number, total: number}} */ { done, total }) => caller.progress(done, total);
  let start = new Uint8Array();
  if (input instanceof Blob) {
    const [a, b] = await readable(input).readAt(0, 2);
    if (a === 0x1f && b === 0x8b) {
      const read = outputOf((onWrite) => helper.call('gunzip', input, { onWrite, onProgress }));
      const text = await readStart(read, START_BYTES);
      if (await isPlain(text)) return plain(after(text, read));
    } else if (await runTask('isPlain', { text: readable(input) })) {
      return plain(inOrder(readable(input, counter(caller, input.size))));
    }
  } else if (input) {
    const read = () => page.call('read', undefined);
    start = await readStart(read, START_BYTES);
    if (await isPlain(start)) return plain(downloading(start, read, counter(caller, input.size)));
  }

  const { port1, port2 } = new MessageChannel();
  await page.call('startUnpacker', port2);
  /** @type {Link<UnpackerCalls>} */
  const unpacker = new Link(port1, {});
  let member = '';
  const read = outputOf(async (onWrite) => (member = await unpacker.call('unpack', { start }, { onWrite, onProgress })));
  return { read, relayed: true, member: () => read().then(() => member) };
}

/** @param {Bytes} start */
function isPlain(start) {
  return runTask('isPlain', { text: { size: start.length, readAt: async (offset, length) => start.subarray(offset, offset + length) } });
}

/**
 * @param {Read} read
 * @returns {Source}
 */
function plain(read) {
  return { read, relayed: false, member: async () => '' };
}

/**
 * @param {Bytes} start
 * @param {Read} read
 * @returns {Read}
 */
function after(start, read) {
  const unread = [start];
  return async () => unread.pop() ?? read();
}
