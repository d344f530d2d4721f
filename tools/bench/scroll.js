// How quickly rows come in a document of 100 million nodes, with wrapping, previews and pinned ancestors on.

import { percentile } from './measure.js';
import { withStartScreen } from './tab.js';
import { round, time } from './table.js';

/** @import { Page } from '@playwright/test' */

const FRAME_MS = 1000 / 60;
const STEPS = 60;
/** Its multiples spread evenly over the document, and never come near the one before, whose clusters are cached. */
const GOLDEN_RATIO = 0.6180339887;

/** Runs in the page, and gathers the page's own timings of its requests, and the browser's of tasks over 50 ms. */
function record() {
  window.durations = { 'copse:rows': [], 'copse:placed': [], 'copse:values': [], 'copse:previews': [], longtask: [] };
  window.onRows = () => {};
  new PerformanceObserver((list) => {
    for (const { entryType, name, duration } of list.getEntries()) {
      window.durations[entryType === 'measure' ? name : entryType]?.push(duration);
      if (name === 'copse:rows') window.onRows();
    }
  }).observe({ entryTypes: ['measure', 'longtask'] });
}

/**
 * Returns what a user does: as many jumps as turns of the wheel and keys, and some expanding and collapsing of everything.
 * @param {Page} page
 * @returns {(() => Promise<unknown>)[]}
 */
function actions(page) {
  const tree = page.getByRole('tree');
  const jump = (share) => tree.evaluate((element, share) => (element.scrollTop = share * (element.scrollHeight - element.clientHeight)), share);
  return Array.from({ length: STEPS }, (_, step) => [
    ...(step % 10 === 0 ? ['-', '+', 'End'].map((key) => () => page.keyboard.press(key)) : []),
    () => jump(((step + 1) * GOLDEN_RATIO) % 1),
    () => page.mouse.wheel(0, step % 2 ? 120 : -600),
    () => page.keyboard.press(step % 2 ? 'ArrowUp' : 'PageUp'),
  ]).flat();
}

/** @param {Page} page */
async function browse(page) {
  await page.evaluate(async () => {
    const { options } = await import('./tree/options.js');
    for (const name of ['wrap', 'previews', 'prose', 'pinned']) options[name].set(true);
  });
  await page.getByRole('tree').hover();
  await page.getByRole('tree').focus();
  await page.evaluate(record);
  for (const act of actions(page)) {
    await page.evaluate(() => void (window.answered = new Promise((resolve) => (window.onRows = resolve))));
    await act();
    // The next action comes one frame after this one's rows, whether or not their values are in.
    await page.evaluate(() => window.answered.then(() => new Promise(requestAnimationFrame)));
  }
  const { 'copse:rows': rows, 'copse:placed': placed, 'copse:values': values, 'copse:previews': previews, longtask } = await page.evaluate(() => window.durations);
  return {
    requests: rows.length,
    rows: percentile(rows, 0.95),
    slowest: Math.max(...rows),
    placed: percentile(placed, 0.95),
    values: percentile(values, 0.95),
    previews: previews.length > 0 ? percentile(previews, 0.95) : 0,
    longTasks: longtask.length,
  };
}

/** @param {import('./main.js').Bench} bench */
export async function* scroll({ inputs, shapes, repeat }) {
  for (const shape of shapes) {
    const blob = await inputs.manyNodes(shape);
    const result = await repeat(() =>
      withStartScreen(inputs, async (tab) => {
        await tab.drop(blob);
        await tab.settle();
        return browse(tab.page);
      }),
    );
    yield {
      what: `95% of ${result.requests} row requests, ${round(blob.nodes / 1e6)} M nodes ${shape}`,
      ours: time(result.rows),
      peer: `a 60 Hz frame: ${time(FRAME_MS)}`,
      ratio: `${round(result.rows / FRAME_MS)}x`,
      target: 'within a frame',
      met: result.rows <= FRAME_MS,
    };
    yield { what: 'The slowest of them', ours: time(result.slowest) };
    yield { what: '95% of them, until the rows are laid out too', ours: time(result.placed) };
    yield { what: '95% of the requests for their values', ours: time(result.values) };
    yield { what: '95% of those for their previews', ours: time(result.previews) };
    yield { what: 'Main-thread tasks over 50 ms', ours: String(result.longTasks), target: 'none', met: result.longTasks === 0 };
  }
}
