import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

import { catalog, expect, expectAccessible, expectLoaded, openXML, test } from './support/index.js';

/** @import { Page } from '@playwright/test' */

const text = (page) => page.getByRole('listbox', { name: 'Source text' });
const caretRow = (page) => text(page).getByRole('option', { selected: true });
const tab = (page, name) => page.getByRole('tab', { name }).click();
const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

/** @param {Page} page */
async function goTo(page, target) {
  await page.getByRole('button', { name: 'Go to…' }).click();
  await page.getByLabel('Line, path or node number').fill(target);
  await page.keyboard.press('Enter');
}

/** Returns the line of the row at the top of the screen. @param {Page} page */
function topLine(page) {
  return text(page).evaluate((viewport) => {
    const { x, y } = viewport.getBoundingClientRect();
    return Number(document.elementFromPoint(x + 5, y + 5).dataset.line);
  });
}

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test('shows a small file exactly, leads a warning to its place, and follows the tree both ways', async ({ page }) => {
  const lines = ["<shop  kind='tea'", "       open = 'yes'>", '  <note>😀\u202e R & D <![CDATA[<b>]]></note>', '  <item>&#65;</item>', '</shop>'];
  await openXML(page, lines.join('\r\n'));
  await page.getByRole('button', { name: '1 warning' }).click();
  await page.getByRole('button', { name: 'line 3, column 14' }).click();
  await expect(page.getByText('Exact text')).toBeVisible();
  await expect(text(page).getByRole('option')).toHaveText(lines.map((line) => line.replace('\u202e', 'U+202E')));
  await expect(page.getByText('Line 3, column 14')).toBeVisible();
  await expectAccessible(page);

  for (const key of ['Shift+ArrowRight', 'Shift+ArrowDown', 'Shift+ArrowRight', 'Control+c']) await page.keyboard.press(key);
  await expect.poll(() => clipboard(page)).toBe('& D <![CDATA[<b>]]></note>\r\n ');

  await text(page).getByText('open', { exact: true }).click();
  await expect(page.getByRole('button', { name: 'Line 2: show in the source' })).toBeVisible();
  for (const key of ['ArrowRight', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByRole('treeitem', { selected: true })).toHaveText('<item>A</item>');
  await page.keyboard.press('ArrowUp');
  await page.getByRole('button', { name: 'Line 3: show in the source' }).click();
  await expect(page.locator('.source-node')).toHaveText(['<', 'note', '>', '</', 'note', '>']);
});

test('goes to lines of a file in place, scrolls it, and copies across rows that are no longer drawn', async ({ page }) => {
  const xml = catalog(9000);
  await openXML(page, xml);
  await goTo(page, 'line 8,002');
  await expect(page.getByRole('treeitem', { selected: true })).toContainText('id="b8000"');
  await goTo(page, '12');
  await expect(page.getByText('Taken as node 12. For the line, type “line 12”.').last()).toBeVisible();
  await tab(page, 'Source');
  await goTo(page, '9003');
  await expect(page.getByRole('alert')).toContainText('no line 9003: the last is 9002');
  await page.keyboard.press('Escape');
  await goTo(page, '4002:9');
  await expect(page.locator('.source-node')).toHaveText(['id', '=', '"', 'b4000', '"']);

  await text(page).hover();
  const before = await topLine(page);
  await page.mouse.wheel(0, 6000);
  await expect(caretRow(page)).toHaveCount(0);
  await expect(text(page)).toHaveAttribute('aria-busy', 'false');
  const last = text(page).locator(`[data-line="${(await topLine(page)) + 2}"]`);
  const line = Number(await last.getAttribute('data-line'));
  await last.click({ position: { x: 5, y: 5 }, modifiers: ['Shift'] });
  await page.getByRole('button', { name: 'Copy', exact: true }).click();
  await expect.poll(() => clipboard(page)).toBe(`${xml.split('\n').slice(4001, line - 1).join('\n').slice(8)}\n`);
  await text(page).hover();
  await page.mouse.wheel(0, -6000);
  await expect.poll(() => topLine(page)).toBe(before);

  await text(page).evaluate((viewport) => (viewport.scrollTop = viewport.scrollHeight));
  await expect(text(page).locator('[data-line="9002"]')).toBeInViewport();
  await text(page).press('Home');
  await expect(caretRow(page)).toHaveText('<catalog>');
});

test('wraps a file of one line, and finds a column far into it', async ({ page }) => {
  const json = JSON.stringify(Array.from({ length: 40_000 }, (_, id) => ({ id, name: `item ${id}`, tags: [true, null] })));
  await openXML(page, json, 'items.json');
  await tab(page, 'Source');
  const column = json.indexOf('"item 33333"') + 1;
  await goTo(page, `1:${column}`);
  await expect(page.locator('.source-node')).toHaveText(['"name"', ':', '"item 33333"']);
  await expect(page.locator('.source-node').last()).toBeInViewport();
  await expect(page.getByText(`Line 1, column ${column.toLocaleString('en-US')}`)).toBeVisible();
  expect(await text(page).evaluate((viewport) => viewport.scrollWidth - viewport.clientWidth)).toBe(0);
});

test('rebuilds the text of a blob on its source’s lines, and says if it has none', async ({ page }) => {
  await openXML(page, gzipSync("<r>\n<a k='1'\n\n   l='2'/>\n</r>"), 'r.xml.gz');
  await tab(page, 'Source');
  await expect(page.getByText('Rebuilt text')).toBeVisible();
  await goTo(page, '4:5');
  await expect(page.getByText('keeps no columns')).toBeVisible();
  await expect(caretRow(page)).toHaveText('l="2"/>');
  await expect(caretRow(page)).toHaveAttribute('data-line', '4');

  const buffer = readFileSync(new URL('../core/blob/testdata/v1-plain.copse', import.meta.url));
  await page.locator('input[type=file]').setInputFiles({ name: 'old.copse', mimeType: 'application/octet-stream', buffer });
  await tab(page, 'Tree');
  await expectLoaded(page);
  await expect(page.getByText('not kept')).toBeVisible();
  await tab(page, 'Source');
  await expect(page.getByText('It has no line numbers')).toBeVisible();
  await goTo(page, 'line 2');
  await expect(page.getByRole('alert')).toContainText('this blob has no line numbers');
});
