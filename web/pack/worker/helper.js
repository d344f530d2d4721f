// A worker that does jobs for another. For the packer it tokenizes stretches of a file, compresses
// blocks of values, or gunzips. For the unpacker it decodes blocks of bzip2.

import { runGo } from '../../workers/go.js';
import { Link } from '../../workers/link.js';
import { serve } from '../../workers/serve.js';
import { borrow, release } from './buffers.js';
import { engine, runTask } from './engine.js';
import { gunzip } from './gunzip.js';
import { readable } from './input.js';

/** @import { Handlers } from '../../workers/link.js' */
/** @import { ConnectCalls, HelperCalls } from '../protocol.js' */

/** A guess waits for the file, and the next must not begin meanwhile. @type {Promise<unknown>} */
let lastGuess = Promise.resolve();

/** @type {Handlers<HelperCalls>} */
const jobs = {
  guess({ file, job }) {
    const answer = lastGuess.then(() => runTask('guess', { text: readable(file), job }));
    lastGuess = answer.catch(() => {});
    return answer;
  },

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
