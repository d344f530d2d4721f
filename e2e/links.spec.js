// The address, the history, and the page outside its usual place.

import path from 'node:path';
import { pathToFileURL } from 'node:url';

import { root } from './support/copse.js';
import { catalog, expect, expectAccessible, expectLoaded, openXML, rows, test } from './support/index.js';
import { chooseFiles, openLink, pressAndExpect, row, selectedRow } from './support/tree.js';

test('holds the selected node and the tab in the address, and follows Back and Forward', async ({ page, host }) => {
  await openLink(page, host, '<r><a/><b/><c/><d><e/></d></r>');
  await row(page, '<a/>').click();
  await expect(page).toHaveURL(/linked\.copse&node=2$/);
  await pressAndExpect(page, 'ArrowDown', '<b/>');
  await pressAndExpect(page, 'ArrowDown', '<c/>');
  await expect(page).toHaveURL(/node=4$/);
  await page.getByRole('tab', { name: 'Statistics' }).click();
  await expect(page).toHaveURL(/view=statistics/);

  await page.goBack();
  await expect(selectedRow(page)).toHaveText('<c/>');
  await page.goBack(); // A run of arrow keys is one step.
  await expect(selectedRow(page)).toHaveText('<a/>');
  await page.goForward();
  await expect(selectedRow(page)).toHaveText('<c/>');

  await page.goto(page.url().replace('node=4', 'node=/r/d/e'));
  await expect(selectedRow(page)).toHaveText('<e/>');
  await page.goto(page.url().replace(/node=.*/, 'node=99'));
  await expect(page.getByRole('alert')).toContainText('There is no node 99');
  await expectLoaded(page);
});

test('goes Back from one chosen file to another, and to the start', async ({ page }) => {
  await openXML(page, '<first/>');
  await chooseFiles(page, { 'second.xml': '<second/>' });
  await expect(rows(page)).toHaveText(['<second/>']);
  await page.goBack();
  await expect(rows(page)).toHaveText(['<first/>']);
  await page.goBack();
  await expect(page.getByRole('button', { name: 'Choose files' })).toBeVisible();
});

test('reads only a little of a blob for a link into it', async ({ page, host }) => {
  const blob = await openLink(page, host, catalog(200_000), '&node=1000000');
  await expect(selectedRow(page)).toBeInViewport();
  await expect(page.locator('.tree-pending')).toHaveCount(0);
  expect(host.requests.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(blob.length / 10);
});

test('offers a retry that keeps the place when the host fails', async ({ page, host }) => {
  await openLink(page, host, catalog(30_000));
  const { respond } = host;
  host.respond = (request, response) => response.writeHead(503).end();
  await page.keyboard.press('End');
  await expect(page.getByRole('alert')).toContainText('503');
  host.respond = respond;
  await page.getByRole('button', { name: 'Retry' }).click();
  await expect(selectedRow(page)).toContainText('"b29999"');
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('is a bare view with ?embed', async ({ page, host }) => {
  await openLink(page, host, catalog(3), '&embed');
  await expect(page.getByRole('tab')).toHaveCount(0);
  await expect(page.getByRole('region', { name: 'Inspector' })).toHaveCount(0);
  const steps = await page.evaluate(() => history.length);
  await row(page, '"b1"').click();
  await expect(page).toHaveURL(/&embed&node=\d+$/);
  expect(await page.evaluate(() => history.length)).toBe(steps);
  await expectAccessible(page);
});

test('says how to start it when opened from a file', async ({ page }) => {
  await page.goto(pathToFileURL(path.join(root, 'web/index.html')).href);
  await expect(page.getByText('copse serve')).toBeVisible();
});
