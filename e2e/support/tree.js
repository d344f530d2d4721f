// Ways to look at the Tree view, and to open things in it.

import { expect, expectLoaded, packBlob, rows } from './index.js';

/** @import { Page } from '@playwright/test' */

/** @param {Page} page */
export function selectedRow(page) {
  return page.getByRole('treeitem', { selected: true });
}

/**
 * @param {Page} page
 * @param {string | RegExp} text
 */
export function row(page, text) {
  return rows(page).filter({ hasText: text });
}

/**
 * Returns the place among its siblings of the first row in view, from 1.
 * @param {Page} page
 */
export async function firstPosition(page) {
  return Number(await rows(page).first().getAttribute('aria-posinset'));
}

/**
 * Moves the scrollbar's thumb.
 * @param {Page} page
 * @param {number} fraction
 */
export function scrollTo(page, fraction) {
  return page.getByRole('tree').evaluate((tree, f) => (tree.scrollTop = f * (tree.scrollHeight - tree.clientHeight)), fraction);
}

/**
 * Presses a key, and waits for the selected row to have some text.
 * @param {Page} page
 * @param {string} key
 * @param {string | RegExp} text
 */
export async function pressAndExpect(page, key, text) {
  await page.keyboard.press(key);
  await expect(selectedRow(page)).toContainText(text);
}

/**
 * Turns a switch of the View menu the other way.
 * @param {Page} page
 * @param {string} name
 */
export async function switchView(page, name) {
  await page.getByRole('button', { name: 'View', exact: true }).click();
  await page.getByRole('menuitemcheckbox', { name }).click();
  await page.keyboard.press('Escape');
}

/**
 * Chooses files on the page that is open, and does not wait for them.
 * @param {Page} page
 * @param {Record<string, string | Buffer>} files by name
 */
export function chooseFiles(page, files) {
  const chosen = Object.entries(files).map(([name, content]) => ({ name, mimeType: 'text/xml', buffer: Buffer.from(content) }));
  return page.locator('input[type=file]').setInputFiles(chosen);
}

/**
 * Packs a document natively, and follows a link to its blob.
 * @param {Page} page
 * @param {import('./host.js').Host} host
 * @param {string | Buffer} xml
 * @param {string} [params] more of the link's query
 */
export async function openLink(page, host, xml, params = '') {
  const blob = packBlob(xml);
  await page.goto(`./?url=${host.serve('linked.copse', blob)}${params}`);
  await expectLoaded(page);
  return blob;
}
