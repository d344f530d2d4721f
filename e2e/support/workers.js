// The page's Web Workers.

import { expect } from '@playwright/test';

/** @import { Page } from '@playwright/test' */

/**
 * @param {Page} page
 * @param {string} script the end of its address
 */
export function workersOf(page, script) {
  return page.workers().filter((worker) => worker.url().endsWith(script));
}

/**
 * Ends workers as a browser may: with no word to the page.
 * @param {Page} page
 * @param {string} script
 */
export async function endWorkers(page, script) {
  const workers = workersOf(page, script);
  expect(workers).not.toEqual([]);
  const closed = workers.map((worker) => new Promise((resolve) => worker.once('close', resolve)));
  // One may be gone before it has answered.
  await Promise.allSettled(workers.map((worker) => worker.evaluate(() => void setTimeout(close))));
  await Promise.all(closed);
}
