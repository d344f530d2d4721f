// A browser first runs WebAssembly as slow code that is quick to compile, and
// optimises only the functions that prove busy. A rehearsal gets that done while
// the user is still looking for a file.

import { release } from './buffers.js';
import { run } from './host.js';

const CHUNKS = 120;
const RECORDS_PER_CHUNK = 250;

/**
 * Packs a few megabytes of made-up records, or fewer if signal aborts.
 * @param {Parameters<typeof run>[0]} compressors
 * @param {AbortSignal} signal
 * @param {(blob: Uint8Array<ArrayBuffer>) => void} onPreview gets a blob for the viewer to rehearse on
 */
export async function rehearse(compressors, signal, onPreview) {
  let chunks = 0;
  const read = async () => {
    await new Promise((resolve) => setTimeout(resolve)); // lets a real file's message in
    signal.throwIfAborted();
    if (chunks++ === CHUNKS) return undefined;
    return new TextEncoder().encode((chunks === 1 ? '<all>' : '') + Array.from({ length: RECORDS_PER_CHUNK }, record).join(''));
  };
  /** @type {Parameters<typeof run>[3]} */
  const page = {
    choose: async () => '',
    preview(bytes) {
      onPreview(bytes.slice());
      release(bytes);
    },
  };
  await run(compressors, { read }, { async write() {} }, page).catch(() => {}); // The real file will meet any real fault.
}

/** Records vary in shape, and hold each kind of node, so that they take the paths that real ones do. */
function record() {
  const n = Math.floor(Math.random() * 2 ** 32);
  const parts = `\n    <part size="${n % 4096}" sum="${n.toString(16).padStart(8, '0')}"/>`.repeat(n % 4);
  const note = n % 5 === 0 ? '\n    <!-- a\nnote --><![CDATA[<]]>' : '';
  const list = `<f${n % 23}>${`<g${n % 17} a='b'>${n % 7}</g${n % 17}>`.repeat(n % 199 === 0 ? 99 : n % 3)}</f${n % 23}>`;
  return `\n  <record id="${n.toString(36)}">\n    <title>Caf\u00e9 &amp; bar ${n}</title>${parts}${note}${list}\n  </record>`;
}
