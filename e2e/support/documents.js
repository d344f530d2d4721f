// Documents for tests.

import { createHash } from 'node:crypto';
import { gzipSync } from 'node:zlib';

const GENRES = ['poetry', 'history', 'travel', 'science', 'drama'];

/**
 * Returns a catalog of count books. Book i has the id "b" + i and the title
 * "Title " + i. The rest varies, so that neither values nor shapes compress away.
 * @param {number} count
 * @param {string} [seed] another seed gives other books with the same ids and titles
 */
export function catalog(count, seed = '') {
  const books = Array.from({ length: count }, (_, i) => {
    const noise = createHash('sha256').update(seed + i).digest();
    const authors = `<author>Author ${noise[0]}</author>`.repeat(1 + (noise[1] % 3));
    const note = noise[2] % 4 === 0 ? `<note>${noise.toString('base64', 12)}</note>` : '';
    const attributes = `id="b${i}" genre="${GENRES[noise[3] % GENRES.length]}"`;
    return `  <book ${attributes}><title>Title ${i}</title>${authors}<isbn>${noise.toString('hex', 4, 12)}</isbn>${note}</book>\n`;
  });
  return `<catalog>\n${books.join('')}</catalog>\n`;
}

/**
 * Returns a zip of uncompressed files.
 * @param {Record<string, Buffer>} files
 */
export function zip(files) {
  const fields = (...values) => Buffer.from(Uint16Array.from(values).buffer);
  const halves = (n) => [n & 0xffff, n >>> 16];
  const entries = [];
  const directory = [];
  let offset = 0;
  for (const [name, content] of Object.entries(files)) {
    const sumAndSize = gzipSync(content).subarray(-8);
    const common = Buffer.concat([fields(10, 0, 0, 0, 0), sumAndSize, sumAndSize.subarray(4), fields(name.length, 0)]);
    entries.push(Buffer.concat([Buffer.from('PK\x03\x04'), common, Buffer.from(name), content]));
    directory.push(Buffer.from('PK\x01\x02'), fields(10), common, fields(0, 0, 0, 0, 0, ...halves(offset)), Buffer.from(name));
    offset += entries.at(-1).length;
  }
  const end = fields(0, 0, entries.length, entries.length, ...halves(Buffer.concat(directory).length), ...halves(offset), 0);
  return Buffer.concat([...entries, ...directory, Buffer.from('PK\x05\x06'), end]);
}
