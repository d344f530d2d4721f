// A worker that compresses blocks for the packer.

import './life.js';

import { borrow, release } from './buffers.js';
import { answer } from './channel.js';
import { startEngine } from './engine.js';

self.onmessage = async ({ data: { module, port } }) => {
  const engine = await startEngine(module);
  answer(port, ({ bytes }) => {
    const job = /** @type {import('./buffers.js').Bytes} */ (bytes);
    const error = engine.encode(job, (size) => {
      release(job); // The engine has its own copy by now.
      return (bytes = borrow(size));
    });
    if (error) throw new Error(error);
    return { bytes };
  });
};
