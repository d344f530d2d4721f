// A browser first runs WebAssembly as slow code that is quick to compile, and
// optimises only the functions that prove busy. A rehearsal gets that done while
// the user is still looking for a file.

import { release } from './buffers.js';
import { run } from './host.js';

const CHUNKS = 60;
const RECORDS_PER_CHUNK = 250;

/**
 * Packs a few megabytes of made-up records, or fewer if signal aborts.
 * @param {Parameters<typeof run>[0]} workers
 * @param {AbortSignal} signal
 */
export async function rehearse(workers, signal) {
  let chunks = 0;
  const read = async () => {
    await new Promise((resolve) => setTimeout(resolve)); // lets a real file's message in
    signal.throwIfAborted();
    if (chunks++ === CHUNKS) return undefined;
    return new TextEncoder().encode((chunks === 1 ? '<all>' : '') + Array.from({ length: RECORDS_PER_CHUNK }, record).join(''));
  };
  const page = { choose: async () => '', preview: release };
  await run(workers, { read }, { async write() {} }, page).catch(() => {}); // The real file will meet any real fault.
}

function record() {
  const n = Math.floor(Math.random() * 2 ** 32);
  const parts = `\n    <part size="${n % 4096}" sum="${n.toString(16).padStart(8, '0')}"/>`.repeat(n % 4);
  const note = n % 5 === 0 ? '\n    <!-- a note -->' : '';
  return `\n  <record id="${n.toString(36)}">\n    <title>Caf\u00e9 &amp; bar ${n}</title>${parts}${note}\n  </record>`;
}
