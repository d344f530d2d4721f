// Measures Copse beside its peers, and prints each result with its target. Run it by `make bench`.

import { execFileSync } from 'node:child_process';
import os from 'node:os';
import { parseArgs } from 'node:util';

import { chromiumOptions } from '../../e2e/support/browser.js';
import * as drops from './drops.js';
import * as folders from './folders.js';
import { Inputs, SHAPES } from './inputs.js';
import * as json from './json.js';
import { repeater } from './measure.js';
import * as native from './native.js';
import { remote } from './remote.js';
import { scroll } from './scroll.js';
import * as tables from './tables.js';
import { printHeading, printLine } from './table.js';

/**
 * @typedef {object} Bench what a row is given
 * @property {Inputs} inputs
 * @property {string[]} shapes
 * @property {number} runs
 * @property {ReturnType<typeof repeater>} repeat
 */

/** @type {Record<string, [run: (bench: Bench) => AsyncIterable<import('./table.js').Line>, about: string]>} */
const ROWS = {
  size: [native.size, 'blob size over the corpus, against gzip and xz'],
  pack: [native.pack, 'native pack against xmllint --stream, and its memory at 1 GB'],
  unzip: [native.compressed, 'pack of a compressed file against its decompressor alone'],
  xpath: [native.xpath, 'find //rom --count against xmllint --xpath'],
  tree: [native.tree, 'tree operations against sdsl-lite'],
  drop: [drops.corpus, 'drop to fully in against DOMParser, on the corpus'],
  stages: [drops.stages, 'the processor time of each stage of a drop, and what that gives on 8 cores'],
  search: [drops.search, 'searches of a file in place, against the release on its blob'],
  scale: [drops.scale, 'first rows, memory and time at 1 GB, against 1 MB, 100 MB and the release'],
  scroll: [scroll, 'row requests and long tasks at 100 million nodes'],
  remote: [remote, 'round trips, bytes and engine download, through nginx from another origin'],
  oracle: [tables.oracle, "tables, sorts and counts of the corpus against Python's, by the command and in the page"],
  table: [tables.command, 'copse table against xmlstarlet sel'],
  passes: [tables.passes, "a table's first rows, filter, sort and profile, on a dropped file and a remote blob"],
  rows: [tables.manyRows, 'memory to sort, count and export 10 million rows, by the command and in the page'],
  huge: [drops.huge, 'a 20 GB drop with no storage, browsed to its last node and searched'],
  files: [folders.smallFiles, '100,000 small files against the same bytes in one, and the time to list and read them'],
  jsize: [json.size, 'blob size over the JSON corpus, against gzip'],
  jfind: [json.find, 'find in JSON text against jq, on corpus files over 50 MB'],
  jdrop: [json.drops, 'drop to fully in against JSON.parse, on the same files'],
  jhuge: [json.huge, 'a 5 GB drop of JSON, browsed to its last node and searched'],
};

const USAGE = `Usage: make bench ARGS='[OPTION...] [ROW...]'

Rows (all of them, if none is named):
${Object.entries(ROWS).map(([name, [, about]]) => `  ${name.padEnd(8)}${about}`).join('\n')}

Options:
  --runs N        report the median of N runs (3)
  --shapes LIST   the generated shapes to use (${SHAPES}); huge takes the first
  --scale X       multiply the generated sizes by X, to try the harness; targets are then not judged
  --corpus DIR    where the corpus is, and generated inputs are kept (corpus)
  --prepare       only generate the inputs: about 30 GB, kept for later runs

It needs Linux, and the programs that tools/needs.sh lists.`;

function parse() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      runs: { type: 'string', default: '3' },
      shapes: { type: 'string', default: SHAPES.join() },
      scale: { type: 'string', default: '1' },
      corpus: { type: 'string', default: 'corpus' },
      prepare: { type: 'boolean' },
      help: { type: 'boolean' },
    },
  });
  const options = { ...values, runs: Number(values.runs), scale: Number(values.scale), shapes: values.shapes.split(',') };
  const unknown = positionals.find((row) => !Object.hasOwn(ROWS, row)) ?? options.shapes.find((shape) => !SHAPES.includes(shape));
  if (unknown !== undefined) throw new Error(`There is no row or shape called '${unknown}'.`);
  if (!(Number.isInteger(options.runs) && options.runs > 0 && options.scale > 0)) throw new Error('--runs and --scale must be positive.');
  return { ...options, rows: positionals.length > 0 ? positionals : Object.keys(ROWS) };
}

function describeMachine() {
  const chromium = execFileSync(chromiumOptions().executablePath, ['--version'], { encoding: 'utf8', stdio: 'pipe' });
  const memory = Math.round(os.totalmem() / 2 ** 30);
  return `${os.cpus()[0].model}, ${os.availableParallelism()} cores, ${memory} GiB; ${chromium.split(' ', 2).join(' ')}`;
}

/** @param {ReturnType<typeof parse>} options */
async function run({ rows, runs, shapes, scale, corpus, prepare }) {
  const inputs = await Inputs.open(corpus, scale);
  if (prepare) return inputs.prepare(shapes);

  console.log(`${describeMachine()}. Medians of ${runs}.\n`);
  printHeading();
  const bench = { inputs, shapes, runs, repeat: repeater(runs) };
  const appendices = [];
  for (const row of rows) {
    try {
      for await (const line of ROWS[row][0](bench)) {
        printLine(row, line, { judge: scale === 1 });
        if (line.appendix) appendices.push(line.appendix);
      }
    } catch (error) {
      console.error(`${row} failed:`, error); // The other rows are still worth having.
      process.exitCode = 1;
    }
  }
  for (const appendix of appendices) console.log(`\n${appendix}`);
}

let options;
try {
  options = parse();
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}
if (options.help) console.log(USAGE);
else await run(options);
