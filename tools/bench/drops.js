// The rows that drop XML on the page. Each run has a new browser, with empty caches and storage,
// and the drop comes a second after the page's load.

import assert from 'node:assert/strict';
import { availableParallelism } from 'node:os';

import { COPSE, GB, LAST_TEXT, MB } from './inputs.js';
import { run } from './measure.js';
import { withStartScreen, withTab } from './tab.js';
import { bytes, capped, faster, time, within } from './table.js';

/** @import { Input, Inputs } from './inputs.js' */
/** @import { Bench } from './main.js' */

/**
 * Its memory is the peak up to when the blob has been written too.
 * @param {Inputs} inputs
 * @param {Input} xml
 * @param {Parameters<typeof withStartScreen>[2]} [options]
 */
export function drop(inputs, xml, options) {
  const measure = async (tab) => {
    const times = await tab.drop(xml);
    if (options?.storage !== false) await tab.waitUntilKept();
    return { ...times, memory: await tab.peakMemory() };
  };
  return withStartScreen(inputs, measure, options);
}

/**
 * Returns how many times as fast as DOMParser a drop is to be.
 * @param {Input} xml
 */
function targetFor({ size }) {
  if (size > 50 * MB) return 10;
  return size > 10 * MB ? 4 : 1;
}

/**
 * Times the parse alone: the peer reads and decodes the file for free, and draws nothing.
 * @param {Inputs} inputs
 * @param {Input} xml
 */
function parseWithDOMParser(inputs, xml) {
  return withTab(inputs, async (tab) => {
    await tab.choose(xml);
    const peerTime = await tab.page.evaluate(() => {
      const start = performance.now();
      const parsed = new DOMParser().parseFromString(window.text, 'application/xml');
      const took = performance.now() - start;
      const error = parsed.querySelector('parsererror');
      if (error) throw new Error(error.textContent);
      return took;
    });
    return { peerTime, peerMemory: await tab.peakMemory() };
  });
}

/** @param {Bench} bench */
export async function* corpus({ inputs, repeat }) {
  for (const xml of inputs.corpus().toSorted((a, b) => a.size - b.size)) {
    const result = await repeat(async () => ({ ...(await parseWithDOMParser(inputs, xml)), ...(await drop(inputs, xml)) }));
    yield {
      what: `Drop to fully in, ${xml.name}, ${bytes(xml.size)}`,
      ours: time(result.fullyIn),
      peer: `DOMParser: ${time(result.peerTime)}`,
      ...faster(result.peerTime / result.fullyIn, targetFor(xml)),
    };
    if (xml.name !== 'mame-all') continue;
    yield { what: "The tab's peak memory", peer: `DOMParser: ${bytes(result.peerMemory)}`, ...capped(result.memory, 450 * MB) };
  }
}

const STAGES = {
  builder: 'Building the tree, which one worker must do',
  workers: 'Reading and tokenizing on the other workers, and the viewer',
  compiling: "The browser's background threads, mostly optimising the engines",
  browser: "The browser's other processes, mostly fetching the file",
  page: 'The page',
};

/**
 * On 8 cores a drop is taken to last as long as its busiest thread, or an eighth of all if that is more, and then
 * to need the time from the last byte to the last value, for which a drop of 3 MB stands.
 * With fewer than 3 cores the page would not share a file of 100 MB among its workers, and the stages could not be told apart.
 * @param {Bench} bench
 */
export async function* stages({ inputs, repeat }) {
  const cores = Math.max(availableParallelism(), 3);
  const measure = (xml) => repeat(() => withStartScreen(inputs, (tab) => tab.drop(xml, { stages: true }), { cores }));
  const { fullyIn: fixed } = await measure(inputs.real('gl'));
  for (const xml of [inputs.real('mame-all'), await inputs.generated('nested', GB), await inputs.generated('irregular', GB)]) {
    const result = await measure(xml);
    const whole = Object.keys(STAGES).reduce((sum, stage) => sum + result[stage], 0);
    yield { what: `Processor time for a drop of ${xml.name}, ${bytes(xml.size)}, in ${time(result.fullyIn)}`, ours: time(whole) };
    for (const [stage, what] of Object.entries(STAGES)) yield { what, ours: time(result[stage]), ...(stage === 'builder' && within(result.builder / whole, 0.33)) };
    yield { what: 'What that gives on 8 cores', ours: time(Math.max(result.builder, whole / 8) + fixed) };
  }
}

/**
 * A rare word lets the search skip most blocks, and a common one hardly any. Each search waits for the blob
 * to be written, which would otherwise share the cores with it.
 * @param {Bench} bench
 */
export async function* search({ inputs, repeat }) {
  const xml = inputs.real('mame-all');
  const release = await inputs.release();
  for (const query of [['--text', 'zelda'], ['--text', 'the'], ["//info[@name='serial']"]]) {
    const count = async (command, ...flags) => Number((await run(command, 'find', xml.path, ...query, ...flags, '--count')).stdout);
    // The page now ignores accents, which the release could not.
    const [hits, releaseHits] = [await count(COPSE, ...(query.length > 1 ? ['--ignore-accents'] : [])), await count(release.path)];
    const finding = (hits) => async (tab) => {
      await tab.drop(xml);
      await tab.waitUntilKept();
      const found = await tab.search(query.at(-1));
      assert.equal(found.hits, hits);
      return found.time;
    };
    const { ours, peer } = await repeat(async () => ({
      ours: await withStartScreen(inputs, finding(hits)),
      peer: await withStartScreen(inputs, finding(releaseHits), { command: release.path }),
    }));
    yield {
      what: `Search mame-all for ${query.at(-1)}, ${hits.toLocaleString('en')} hits`,
      ours: time(ours),
      peer: `the release: ${time(peer)}`,
      ...within(ours / peer, 1),
    };
  }
}

/** @param {Bench} bench */
export async function* scale({ inputs, shapes, repeat }) {
  const release = await inputs.release();
  for (const shape of shapes) {
    const [small, medium, large] = await Promise.all([MB, 100 * MB, GB].map((size) => inputs.generated(shape, size)));
    const result = await repeat(async () => ({
      smallFirstRows: (await drop(inputs, small)).firstRows,
      mediumFullyIn: (await drop(inputs, medium)).fullyIn,
      releaseFullyIn: (await drop(inputs, large, { command: release.path })).fullyIn,
      ...(await drop(inputs, large)),
    }));
    const name = `${bytes(large.size)} ${shape}`;
    yield {
      what: `Drop to first rows, ${name}`,
      ours: time(result.firstRows),
      peer: `at ${bytes(small.size)}: ${time(result.smallFirstRows)}`,
      ...within(result.firstRows / result.smallFirstRows, 2),
    };
    yield {
      what: `Drop to fully in, ${name}`,
      ours: time(result.fullyIn),
      peer: `at ${bytes(medium.size)}: ${time(result.mediumFullyIn)}`,
      ...within(result.fullyIn / result.mediumFullyIn, 11),
    };
    yield {
      what: 'The same, against the release',
      ours: time(result.fullyIn),
      peer: `the release: ${time(result.releaseFullyIn)}`,
      ...faster(result.releaseFullyIn / result.fullyIn, 2.5),
    };
    yield { what: `The tab's peak memory, ${name}`, ...capped(result.memory, 500 * MB) };
  }
}

/** @param {Bench} bench */
export async function* huge(bench) {
  const { inputs, shapes: [shape], repeat } = bench;
  const [smaller, larger] = await Promise.all([GB, 20 * GB].map((size) => inputs.generated(shape, size)));
  const { fullyIn: peer } = await repeat(() => drop(inputs, smaller, { storage: false }));
  const ours = yield* dropHuge(bench, larger, shape, { storage: false });
  yield { what: 'That drop, with no storage, against a twentieth', ours: time(ours), peer: `at ${bytes(smaller.size)}: ${time(peer)}`, ...within(ours / peer, 22) };
}

/**
 * Returns the time to fully in.
 * @param {Bench} bench
 * @param {Input} file
 * @param {string} shape
 * @param {Parameters<typeof withStartScreen>[2]} [options]
 */
export async function* dropHuge({ inputs, repeat }, file, shape, options) {
  const measure = async (tab) => {
    const { fullyIn } = await tab.drop(file);
    const toEnd = await browseToEnd(tab.page);
    const { time, hits } = await tab.search(LAST_TEXT);
    assert.equal(hits, 1);
    return { fullyIn, toEnd, search: time, memory: await tab.peakMemory() };
  };
  const result = await repeat(() => withStartScreen(inputs, measure, options));
  yield { what: `Drop to fully in, ${bytes(file.size)} ${shape}`, ours: time(result.fullyIn) };
  yield { what: 'Expand all, and go to the last node', ours: time(result.toEnd) };
  yield { what: 'Search for the last node', ours: time(result.search) };
  yield { what: "The tab's peak memory through all three", ...capped(result.memory, 800 * MB) };
  return result.fullyIn;
}

/** @param {import('@playwright/test').Page} page */
async function browseToEnd(page) {
  const start = performance.now();
  await page.getByRole('button', { name: 'Expand all' }).click();
  await page.getByRole('tree').press('End');
  await page.getByRole('treeitem').getByText(LAST_TEXT).waitFor();
  return performance.now() - start;
}
