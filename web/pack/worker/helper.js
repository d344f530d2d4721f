// A worker that does jobs for another. For the packer it tokenizes stretches of a file, compresses
// blocks of values, or gunzips. For the unpacker it decodes blocks of bzip2.

import { runGo } from '../../workers/go.js';
import { Link } from '../../workers/link.js';
import { serve } from '../../workers/serve.js';
import { borrow, release } from './buffers.js';
import { engine, runTask } from './engine.js';
import { gunzip } from './gunzip.js';
import { readable } from './input.js';
import { inTurn } from './turns.js';

/** @import { Handlers } from '../../workers/link.js' */
/** @import { ConnectCalls, HelperCalls } from '../protocol.js' */

/** The file that is being indexed. @type {import('./input.js').Readable} */
let whole;

/** @type {Handlers<HelperCalls>} */
const jobs = {
  openText: (file) => void (whole = readable(file)),

  // A guess may wait for the file, and the next must not begin meanwhile.
  guess: inTurn(({ job, bytes, offset }) => {
    /** @type {typeof whole.readAt} */
    const readAt = (from, length) =>
      from >= offset && from + length <= offset + bytes.length ? bytes.subarray(from - offset, from - offset + length) : whole.readAt(from, length);
    const room = (/** @type {number} */ size) => (release(bytes), borrow(size));
    return runTask('guess', { text: { size: whole.size, readAt }, job, room });
  }),

  gunzip,

  work(job) {
    let result = job;
    const error = engine().work(job, (size) => {
      release(job); // The engine has its own copy by now.
      return (result = borrow(size));
    });
    if (error) throw new Error(error);
    return result;
  },
};

/** @type {Handlers<ConnectCalls>} */
const forPage = { connect: (port) => void new Link(port, jobs) };

serve(forPage, runGo);
