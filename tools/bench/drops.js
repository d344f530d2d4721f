// The rows that drop XML on the page. Each run has a new browser, with empty caches and storage.

import assert from 'node:assert/strict';

import { COPSE, GB, LAST_TEXT, MB } from './inputs.js';
import { run } from './measure.js';
import { withStartScreen, withTab } from './tab.js';
import { bytes, capped, faster, time, within } from './table.js';

/** @import { Input, Inputs } from './inputs.js' */
/** @import { Bench } from './main.js' */

/**
 * @param {Inputs} inputs
 * @param {Input} xml
 */
export function drop(inputs, xml) {
  return withStartScreen(inputs, async (tab) => ({ ...(await tab.drop(xml)), memory: await tab.peakMemory() }));
}

/**
 * Times the parse alone: the peer reads and decodes the file for free, and draws nothing.
 * @param {Inputs} inputs
 * @param {Input} xml
 */
function parseWithDOMParser(inputs, xml) {
  return withTab(inputs, async (tab) => {
    await tab.choose(xml);
    const peerTime = await tab.page.evaluate(async () => {
      const text = await document.querySelector('input').files[0].text();
      const start = performance.now();
      const parsed = new DOMParser().parseFromString(text, 'application/xml');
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
  for (const xml of inputs.corpus().filter(({ size }) => size > 50 * MB)) {
    const result = await repeat(async () => ({ ...(await parseWithDOMParser(inputs, xml)), ...(await drop(inputs, xml)) }));
    const times = { ours: time(result.fullyIn), peer: `DOMParser: ${time(result.peerTime)}` };
    const ratio = result.peerTime / result.fullyIn;
    yield { what: `Drop to fully in, ${xml.name}`, ...times, ...faster(ratio, 10) };
    if (xml.name !== 'mame-all') continue;
    yield { what: 'The same, against the least acceptable', ...times, ...faster(ratio, 5) };
    const cold = await repeat(() => withStartScreen(inputs, (tab) => tab.drop(xml), { atOnce: true }));
    yield { what: 'The same, dropped the moment the page loads', ...times, ours: time(cold.fullyIn), ratio: faster(result.peerTime / cold.fullyIn, 5).ratio };
    yield { what: "The tab's peak memory", peer: `DOMParser: ${bytes(result.peerMemory)}`, ...capped(result.memory, 450 * MB) };
  }
}

/**
 * A rare word lets the search skip most blocks, and a common one hardly any.
 * @param {Bench} bench
 */
export async function* search({ inputs, repeat }) {
  const xml = inputs.real('mame-all');
  const blob = await inputs.blob(xml);
  for (const word of ['zelda', 'the']) {
    const result = await repeat(() => withStartScreen(inputs, async (tab) => ({ ...(await tab.drop(xml)), ...(await tab.search(word)) })));
    assert.equal(result.hits, Number((await run(COPSE, 'find', blob.path, '--text', word, '--count')).stdout));
    yield {
      what: `Search mame-all for "${word}", ${result.hits.toLocaleString('en')} hits`,
      ours: time(result.time),
      peer: `its drop: ${time(result.fullyIn)}`,
      ...within(result.time / result.fullyIn, 0.5),
    };
  }
}

/** @param {Bench} bench */
export async function* scale({ inputs, shapes, repeat }) {
  for (const shape of shapes) {
    const [small, medium, large] = await Promise.all([MB, 100 * MB, GB].map((size) => inputs.generated(shape, size)));
    const result = await repeat(async () => ({
      smallFirstRows: (await drop(inputs, small)).firstRows,
      mediumFullyIn: (await drop(inputs, medium)).fullyIn,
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
    yield { what: `The tab's peak memory, ${name}`, ...capped(result.memory, 500 * MB) };
  }
}

/** @param {Bench} bench */
export async function* huge(bench) {
  const [shape] = bench.shapes;
  yield* dropHuge(bench, await bench.inputs.generated(shape, 5 * GB), shape);
}

/**
 * @param {Bench} bench
 * @param {Input} file
 * @param {string} shape
 */
export async function* dropHuge({ inputs, repeat }, file, shape) {
  const result = await repeat(() =>
    withStartScreen(inputs, async (tab) => {
      const { fullyIn } = await tab.drop(file);
      const toEnd = await browseToEnd(tab.page);
      const { time, hits } = await tab.search(LAST_TEXT);
      assert.equal(hits, 1);
      return { fullyIn, toEnd, search: time, memory: await tab.peakMemory() };
    }),
  );
  yield { what: `Drop to fully in, ${bytes(file.size)} ${shape}`, ours: time(result.fullyIn) };
  yield { what: 'Expand all, and go to the last node', ours: time(result.toEnd) };
  yield { what: 'Search for the last node', ours: time(result.search) };
  yield { what: "The tab's peak memory through all three", ...capped(result.memory, 800 * MB) };
}

/** @param {import('@playwright/test').Page} page */
async function browseToEnd(page) {
  const start = performance.now();
  await page.getByRole('button', { name: 'Expand all' }).click();
  await page.getByRole('tree').press('End');
  await page.getByRole('treeitem').getByText(LAST_TEXT).waitFor();
  return performance.now() - start;
}
