// What the specs share.

import { createRequire } from 'node:module';

import { test as base, expect } from '@playwright/test';

import { Host } from './host.js';

/** @import { Page } from '@playwright/test' */

export { expect };
export { copse, packBlob, siteFiles } from './copse.js';
export { catalog, zip } from './documents.js';

/** Playwright's test, failing on any uncaught error or breach of the Content-Security-Policy. */
export const test = base.extend({
  baseURL: ({}, use) => use(process.env.COPSE_URL),

  host: async ({}, use) => {
    const host = await Host.start();
    await use(host);
    host.stop();
  },

  context: async ({ context }, use) => {
    const faults = [];
    context.on('weberror', (event) => faults.push(event.error().stack || event.error().message));
    context.on('console', (message) => {
      if (message.type() === 'error' && /Content.Security.Policy/.test(message.text())) faults.push(message.text());
    });
    await use(context);
    expect(faults, 'errors in the page').toEqual([]);
  },
});

/** @param {Page} page */
export function rows(page) {
  return page.getByRole('treeitem');
}

/**
 * @param {Page} page
 * @param {string | RegExp} text
 */
export function rowWith(page, text) {
  return rows(page).filter({ hasText: text });
}

/**
 * Moves to the last row, as a user would.
 * @param {Page} page
 */
export async function goToLastRow(page) {
  await page.getByRole('tree').press('End');
}

/**
 * Waits until the tree shows a whole document.
 * @param {Page} page
 */
export async function expectLoaded(page) {
  await expect(rows(page).first()).toBeVisible();
  await expect(page.getByRole('tree')).not.toHaveAttribute('aria-busy', 'true');
}

/**
 * Goes to the start screen and opens a document through the file chooser.
 * @param {Page} page
 * @param {string | Buffer} xml or any other file's content
 */
export async function openXML(page, xml, name = 'document.xml') {
  await page.goto('./');
  await page.locator('input[type=file]').setInputFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(xml) });
  await expectLoaded(page);
}

/**
 * Drops a file on the page, and does not wait for it to open.
 * @param {Page} page
 * @param {string} name
 * @param {string | Buffer} content
 */
export async function dropFile(page, name, content) {
  await page.evaluate(
    ([name, base64]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([Uint8Array.fromBase64(base64)], name));
      for (const type of ['dragenter', 'dragover', 'drop']) {
        document.body.dispatchEvent(new DragEvent(type, { dataTransfer, bubbles: true, cancelable: true }));
      }
    },
    [name, Buffer.from(content).toString('base64')],
  );
}

/**
 * Checks what the page shows now with axe-core.
 * @param {Page} page
 */
export async function expectAccessible(page) {
  // Evaluating gets round the Content-Security-Policy, which would refuse a script element.
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(createRequire(import.meta.url)('axe-core').source);
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
  const found = violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}\n${node.failureSummary}`));
  expect(found, 'accessibility violations').toEqual([]);
}
