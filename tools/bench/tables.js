// The rows about tables. In the page, first rows are timed through the Table tab, and passes by the calls that it makes.

import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import path from 'node:path';

import { COPSE, GB, LAST_TEXT, MB } from './inputs.js';
import { run, shell, timed } from './measure.js';
import { startNginx } from './nginx.js';
import { withStartScreen, withTab } from './tab.js';
import { bytes, capped, faster, time, within } from './table.js';

/** @import { Input, Inputs } from './inputs.js' */
/** @import { Bench } from './main.js' */
/** @import { Tab } from './tab.js' */

/** For each file of the corpus, the name of its rows and some columns. The first is sorted and counted. */
const TABLES = {
  'kanjidic2': ['character', 'misc/stroke_count', 'literal', 'reading_meaning/rmgroup/meaning', 'codepoint/cp_value/@cp_type'],
  'vgmplay': ['software', 'publisher', '@name', 'year', 'part/dataarea/rom/@size'],
  'ssg': ['xccdf-1.2:Rule', '@severity', '@id', 'xccdf-1.2:title', 'xccdf-1.2:description'],
  'gtk': ['method', 'return-value/type/@name', '@c:identifier', 'doc', 'parameters/parameter/@name'],
  'gl': ['command', 'param/ptype', 'proto', '@name'],
  'cldr-main': ['currency', '@type', 'displayName', 'symbol'],
  'mame-all': ['software', 'year', '@name', 'description', 'publisher', 'part/dataarea/rom/@crc'],
  'go-ast': ['SelectorExpr', 'Ident', 'CallExpr/Ident'],
};

const hitsOf = (text) => ({ kind: 'hits', query: { text, expression: true } });
const columnFlags = (paths) => paths.flatMap((expr) => ['--column', `${expr}=${expr}`]);

/**
 * Yields the two ways in which the page has a document. Each gives use a tab in which `window.session` is open, and
 * `window.passes` is web/table/passes.js.
 * @param {Inputs} inputs
 * @param {Input} xml
 * @returns {AsyncGenerator<[string, <T>(use: (tab: Tab) => Promise<T>) => Promise<T>]>}
 */
async function* sources(inputs, xml) {
  const ready = async (tab, use) => {
    await tab.page.evaluate(async () => {
      window.session = (await import('./state.js')).current.get();
      window.passes = await import('./table/passes.js');
    });
    await tab.settle();
    return use(tab);
  };
  yield ['dropped', (use) => withStartScreen(inputs, async (tab) => {
    Object.assign(tab, await tab.drop(xml));
    await tab.waitUntilKept(); // Writing the blob would share the cores with whatever is timed first.
    return ready(tab, use);
  })];

  const blob = await inputs.blob(xml);
  const nginx = await startNginx(inputs.cache);
  try {
    yield ['remote', (use) => withTab(inputs, async (tab) => {
      await tab.page.goto(`${nginx.pageOrigin}/?url=${nginx.blobOrigin}/${path.basename(blob.path)}`);
      await tab.peakMemory();
      return ready(Object.assign(tab, { firstRows: (await tab.waitFor('fullyIn')).firstRows }), use);
    })];
  } finally {
    await nginx.stop();
  }
}

/**
 * Results do not vary, so each is checked once.
 * @param {Bench} bench
 */
export async function* oracle({ inputs }) {
  const respell = (ndjson) => ndjson.trim().split('\n').map((line) => JSON.stringify(JSON.parse(line))).join('\n');
  for (const xml of inputs.corpus()) {
    const [name, ...paths] = TABLES[xml.name];
    const tasks = { plain: [], sorted: [`--sort=-${paths[0]}`], counted: ['--count-by', paths[0]] };
    const wanted = [];
    const got = { command: [] };
    for (const [task, flags] of Object.entries(tasks)) {
      wanted.push(respell((await run('python3', 'tools/bench/table_oracle.py', xml.path, name, task, ...paths)).stdout));
      got.command.push((await run(COPSE, 'table', xml.path, `//${name}`, '--as', 'ndjson', ...columnFlags(paths), ...flags)).stdout);
    }
    const spec = { rows: hitsOf(`//${name}`), columns: paths.map((expr) => ({ name: expr, expr })) };
    for await (const [source, open] of sources(inputs, xml)) got[source] = await open((tab) => tab.page.evaluate(exportThreeWays, spec));

    const wrong = Object.entries(got).flatMap(([source, texts]) =>
      Object.keys(tasks).filter((_, i) => respell(texts[i]) !== wanted[i]).map((task) => `${task}, ${source}`));
    yield {
      what: `Table, sort and count, ${xml.name}, ${wanted[0].split('\n').length.toLocaleString('en')} rows`,
      ours: `${9 - wrong.length} of 9 equal`,
      peer: 'Python',
      target: 'all equal',
      met: wrong.length === 0,
      appendix: wrong.length > 0 ? `${xml.name} differs in: ${wrong.join('; ')}` : undefined,
    };
  }
}

/** Runs in the page. */
async function exportThreeWays(spec) {
  const { session, passes } = window;
  const collect = async (produce) => {
    const pieces = [];
    await produce(async (piece) => void pieces.push(piece));
    return new Blob(pieces).text();
  };
  const sort = [{ expr: spec.columns[0].expr, descending: true }];
  return [
    await collect((write) => passes.exportTable(session, spec, 'ndjson', write)),
    await collect((write) => passes.exportTable(session, { ...spec, sort }, 'ndjson', write)),
    await collect((write) => passes.exportCounts(session, spec, spec.columns[0], 'ndjson', write)),
  ];
}

/** @param {Bench} bench */
export async function* command({ inputs, repeat }) {
  const xml = inputs.real('mame-all');
  const paths = ['@name', 'description', 'year', 'publisher'];
  const template = paths.flatMap((expr) => ['-o', '\t', '-v', expr]).slice(2);
  const result = await repeat(async () => {
    const peer = await timed('xmlstarlet', 'sel', '-T', '-t', '-m', '//software', ...template, '-n', xml.path);
    const ours = await timed(COPSE, 'table', xml.path, '//software', '--as', 'tsv', ...columnFlags(paths));
    assert.equal(ours.stdout.split('\n').length - 1, peer.stdout.split('\n').length);
    return { time: ours.time, memory: ours.memory, peerTime: peer.time, peerMemory: peer.memory };
  });
  const peer = 'xmlstarlet sel';
  yield { what: 'Four columns of mame-all, from the XML', ours: time(result.time), peer: `${peer}: ${time(result.peerTime)}`, ...faster(result.peerTime / result.time, 4) };
  yield { what: 'Its peak memory', ours: bytes(result.memory), peer: `${peer}: ${bytes(result.peerMemory)}`, ...within(result.memory / result.peerMemory, 0.1) };
}

/** @param {Bench} bench */
export async function* passes({ inputs, repeat }) {
  const cases = [
    [inputs.real('mame-all'), 'the', { filter: { expr: 'publisher', test: 'contains', values: ['nintendo'] }, column: 'year' }],
    [await inputs.generated('nested', GB), LAST_TEXT, { filter: { expr: 'placed', test: 'range', min: '2020-01' }, column: 'customer/name' }],
  ];
  for (const [xml, words, task] of cases) {
    for await (const [source, open] of sources(inputs, xml)) {
      const result = await repeat(() => open(async (tab) => ({ tree: tab.firstRows, ...(await tab.page.evaluate(timePasses, { words, ...task })) })));
      const { first } = await repeat(() => open(async (tab) => ({ first: await timeFirstRows(tab.page) })));
      const name = `${xml.name === 'mame-all' ? xml.name : bytes(xml.size)}, ${source}`;
      yield { what: `A table's first rows, ${name}`, ours: time(first), peer: `the tree's: ${time(result.tree)}`, ...within(first / result.tree, 2) };
      for (const pass of ['Filter', 'Sort', 'Profile']) {
        yield { what: `${pass}, ${name}`, ours: time(result[pass]), peer: `text search: ${time(result.search)}`, ...within(result[pass] / result.search, 2) };
      }
    }
  }
}

/**
 * Returns the time from a click on the Table tab, through one on the first records that it offers, to their cells.
 * @param {import('@playwright/test').Page} page
 */
function timeFirstRows(page) {
  return page.getByRole('tab', { name: 'Table' }).evaluate(async (tab) => {
    const appearing = async (selector) => {
      while (!document.querySelector(selector)) await new Promise(requestAnimationFrame);
      return document.querySelector(selector);
    };
    const start = performance.now();
    tab.click();
    (await appearing('[aria-label="Likely records"] button')).click();
    await appearing('[role=gridcell]:not(:empty)');
    return performance.now() - start;
  });
}

/** Runs in the page. A first search starts the workers and fetches a remote blob, so that no pass pays for that alone. */
async function timePasses({ words, filter, column }) {
  const { session, passes } = window;
  const { find } = await import('./search/find.js');
  const search = async () => (await find(session, { text: words, ignoreAccents: true })).hits.count;
  await search();
  const [{ rows }] = await passes.likelyRecords(session);
  const times = {};
  for (const [name, pass] of Object.entries({
    search,
    Filter: async () => (await passes.listRows(session, { rows, filters: [filter] })).length,
    Sort: async () => (await passes.listRows(session, { rows, sort: [{ expr: column }] })).length,
    Profile: async () => (await passes.profileColumn(session, { rows }, column)).filled,
  })) {
    const start = performance.now();
    if (!(await pass())) throw new Error(`${name} found no rows.`);
    times[name] = performance.now() - start;
  }
  return times;
}

/**
 * Every id differs, so the count spills as the sort does.
 * @param {Bench} bench
 */
export async function* manyRows({ inputs, repeat }) {
  const xml = await inputs.manyRows();
  const count = Number((await run(COPSE, 'find', xml.path, '//row', '--count')).stdout);
  const name = `${count.toLocaleString('en')} rows`;
  const out = path.join(inputs.cache, 'discarded.csv');
  for (const [what, flags] of [['Sort and export', ['--sort', 'owner']], ['Count', ['--count-by', 'id']]]) {
    const result = await repeat(async () => {
      const { time, memory } = await timed(COPSE, 'table', xml.path, '//row', ...flags, '-o', out);
      assert.equal(Number(await shell('wc -l <"$1"', out)), count + 1);
      rmSync(out);
      return { time, memory };
    });
    yield { what: `${what} ${name} by the command, in ${time(result.time)}`, ...capped(result.memory, 600 * MB) };
  }
  for await (const [source, open] of sources(inputs, xml)) {
    const result = await repeat(() => open(async (tab) => {
      const start = performance.now();
      assert.deepEqual(await tab.page.evaluate(sortCountAndExport), [count, count + 1, count + 1]);
      return { time: performance.now() - start, memory: await tab.peakMemory() };
    }));
    yield { what: `Sort, count and export ${name}, ${source}, in ${time(result.time)}`, ...capped(result.memory, 600 * MB) };
  }
}

/** Runs in the page, and returns the rows of each result. The files are stored as a download's are. */
async function sortCountAndExport() {
  const { session, passes } = window;
  const { spill } = await import('./lib/streams.js');
  const [{ rows }] = await passes.likelyRecords(session);
  const spec = { rows, columns: (await passes.surveyColumns(session, rows)).columns, sort: [{ expr: '@owner' }] };
  const countLines = async (produce) => {
    let lines = 0;
    await spill((write) => produce((piece) => {
      for (let at = piece.indexOf(10); at >= 0; at = piece.indexOf(10, at + 1)) lines++;
      return write(piece);
    }));
    return lines;
  };
  return [
    (await passes.listRows(session, spec)).length,
    await countLines((write) => passes.exportCounts(session, spec, spec.columns[0], 'csv', write)),
    await countLines((write) => passes.exportTable(session, spec, 'csv', write)),
  ];
}
