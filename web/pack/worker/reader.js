// The worker that reads a file for the helpers that index it. One stream through the
// file costs the browser, and a disk, far less than each helper fetching its own parts.

import { Link } from '../../workers/link.js';
import { serve } from '../../workers/serve.js';
import { readable } from './input.js';
import { inTurn } from './turns.js';

/** @import { Handlers } from '../../workers/link.js' */
/** @import { ConnectCalls, ReaderCalls } from '../protocol.js' */

/** @type {import('./input.js').Readable} */
let text;

/** @type {Handlers<ReaderCalls>} */
const reading = {
  openText: (file) => void (text = readable(file)),
  read: inTurn(async ({ into, offset }) => {
    const bytes = await text.readAt(offset, into.length);
    into.set(bytes);
    return into.subarray(0, bytes.length);
  }),
};

/** @type {Handlers<ConnectCalls>} */
const forPage = { connect: (port) => void new Link(port, reading) };

serve(forPage);
