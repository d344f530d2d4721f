// Documents for tests.

import { createHash } from 'node:crypto';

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
