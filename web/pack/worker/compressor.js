// A worker that compresses blocks for the packer.

import { runGo } from '../../workers/go.js';
import { Link } from '../../workers/link.js';
import { serve } from '../../workers/serve.js';
import { borrow, release } from './buffers.js';
import { engine } from './engine.js';

/** @import { Handlers } from '../../workers/link.js' */
/** @import { CompressorCalls, HelperCalls } from '../protocol.js' */

/** @type {Handlers<CompressorCalls>} */
const forPacker = {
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

/** @type {Handlers<HelperCalls>} */
const forPage = { connect: (port) => void new Link(port, forPacker) };

serve(forPage, runGo);
