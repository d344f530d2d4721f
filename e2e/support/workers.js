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
  for (const worker of workers) {
    const closed = new Promise((resolve) => worker.once('close', resolve));
    await worker.evaluate(() => void setTimeout(close)).catch(() => {}); // It may be gone before it has answered.
    await closed;
  }
}
