// The rows for many small files, whose peer is the same bytes in one file.

import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';

import { COPSE } from './inputs.js';
import { run, timed } from './measure.js';
import { bytes, time, within } from './table.js';

/** @import { Bench } from './main.js' */

const FILES = 100_000;
const FILES_PER_FOLDER = 1000;
const COMMENT = /<!--.*?-->/gs; // It may hold a record, or half of one.

/** Real records, each of which becomes a file, and a query that counts them. */
const KINDS = [
  { from: 'mame-all.xml', record: /<software .*?<\/software>\n/gs, extension: 'xml', round: ['<all>', '</all>'], query: 'count(//software)' },
  { from: 'cities.ndjson', record: /.+\n/g, extension: 'json', round: ['', ''], query: 'count($..name)' },
];

/**
 * Writes some records both ways, and returns the folder, the file and the size of that.
 * @param {string} dir
 * @param {string} corpus
 * @param {(typeof KINDS)[number]} kind
 */
function write(dir, corpus, { from, record, extension, round: [before, after] }) {
  const records = (readFileSync(path.join(corpus, from), 'utf8').replaceAll(COMMENT, '').match(record) ?? []).slice(0, FILES);
  assert.equal(records.length, FILES);
  const [folder, file] = [path.join(dir, 'many'), path.join(dir, `one.${extension}`)];
  for (const [i, text] of records.entries()) {
    const parent = path.join(folder, String(Math.floor(i / FILES_PER_FOLDER)));
    if (i % FILES_PER_FOLDER === 0) mkdirSync(parent, { recursive: true });
    writeFileSync(path.join(parent, `${i}.${extension}`), text);
  }
  const whole = before + records.join('') + after;
  writeFileSync(file, whole);
  return { folder, file, size: Buffer.byteLength(whole) };
}

/**
 * The files may take twice the time of the one, and then the time that grep takes to list and read them, which is less than find and cat take.
 * @param {Bench} bench
 */
export async function* smallFiles({ inputs, repeat }) {
  for (const kind of KINDS) {
    const dir = mkdtempSync(path.join(inputs.cache, 'small-files-'));
    try {
      const { folder, file, size } = write(dir, inputs.dir, kind);
      await run('sync', '--file-system', dir);
      const result = await repeat(async () => {
        const reading = await timed('sh', '-c', '! grep --recursive --fixed-strings "in none of the files" "$0"', folder);
        const one = await timed(COPSE, 'find', file, kind.query);
        const many = await timed(COPSE, 'find', folder, kind.query);
        assert.deepEqual([one.stdout, many.stdout], [String(FILES), String(FILES)]);
        return { reading: reading.time, one: one.time, many: many.time };
      });
      yield {
        what: `Count in ${FILES.toLocaleString('en')} ${kind.extension.toUpperCase()} files, ${bytes(size)}`,
        ours: time(result.many),
        peer: `2 x ${time(result.one)} + ${time(result.reading)}`,
        ...within(result.many / (2 * result.one + result.reading), 1),
      };
    } finally {
      rmSync(dir, { recursive: true });
    }
  }
}
