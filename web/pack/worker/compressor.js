// A worker that compresses blocks for the packer, in the order that they come.

import { borrow, release } from './buffers.js';
import { startEngine } from './engine.js';

self.onmessage = async (/** @type {MessageEvent<{module: WebAssembly.Module, port: MessagePort}>} */ event) => {
  const { module, port } = event.data;
  const engine = await startEngine(module);
  port.onmessage = ({ data: job }) => {
    let block = job;
    const error = engine.encode(job, (size) => {
      release(job); // The engine has its own copy by now.
      return (block = borrow(size));
    });
    if (error) port.postMessage({ error });
    else port.postMessage({ block }, [block.buffer]);
  };
};
