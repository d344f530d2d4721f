// A worker that tokenizes stretches of a file for the packer, or compresses its blocks.

import { runGo } from '../../workers/go.js';
import { Link } from '../../workers/link.js';
import { serve } from '../../workers/serve.js';
import { borrow, release } from './buffers.js';
import { engine, runTask } from './engine.js';
import { readable } from './input.js';

/** @import { Handlers } from '../../workers/link.js' */
/** @import { ConnectCalls, HelperCalls } from '../protocol.js' */

/** A guess waits for the file, and the next must not begin meanwhile. @type {Promise<unknown>} */
let lastGuess = Promise.resolve();

/** @type {Handlers<HelperCalls>} */
const forPacker = {
  guess({ file, job }) {
    const answer = lastGuess.then(() => runTask('guess', { text: readable(file), job }));
    lastGuess = answer.catch(() => {});
    return answer;
  },

  compress(job) {
    let stored = job;
    const error = engine().encode(job, (size) => {
      release(job); // The engine has its own copy by now.
      return (stored = borrow(size));
    });
    if (error) throw new Error(error);
    return stored;
  },
};

/** @type {Handlers<ConnectCalls>} */
const forPage = { connect: (port) => void new Link(port, forPacker) };

serve(forPage, runGo);
