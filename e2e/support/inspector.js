// What the specs of the inspector, the table and the overview share.

import { readFile } from 'node:fs/promises';

import { expect } from './index.js';

/** @import { Page } from '@playwright/test' */

/** @param {Page} page */
export function inspector(page) {
  return page.getByRole('region', { name: 'Inspector' });
}

/**
 * Waits until the inspector shows a node.
 * @param {Page} page
 * @param {number} node
 */
export function expectInspecting(page, node) {
  return expect(inspector(page).locator('dt:text-is("Node") + dd')).toHaveText(node.toLocaleString('en-US'));
}

/**
 * Follows a link to a node of a remote blob.
 * @param {Page} page
 * @param {string} url
 * @param {number} node
 */
export async function openAt(page, url, node) {
  await page.goto(`./?url=${url}&node=${node}`);
  await expectInspecting(page, node);
}

/**
 * Returns the file that an action downloads.
 * @param {Page} page
 * @param {() => Promise<unknown>} act
 */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent('download'), act()]);
  return { name: download.suggestedFilename(), bytes: await readFile(await download.path()) };
}
