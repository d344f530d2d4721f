// The frame of the page: its panes, its keys, and what it remembers.

import { writeFileSync } from 'node:fs';

import { catalog, dropFile, expect, expectAccessible, expectLoaded, openXML, rows, test } from './support/index.js';
import { expectInspecting, inspector } from './support/inspector.js';
import { chooseFiles, row, scrollTo, selectedRow } from './support/tree.js';

const box = (page) => page.getByRole('searchbox');
const button = (page, name) => page.getByRole('button', { name });
const hits = (page) => page.getByRole('region', { name: 'Search results' });
const widthOf = async (locator) => Math.round((await locator.boundingBox()).width);

async function search(page, text) {
  await box(page).fill(text);
  await page.keyboard.press('Enter');
}

/** Names the controls of the toolbar and the side panes that do not lie within them, or whose words do not fit. */
function clipped(page) {
  return page.locator(':is(.toolbar, .side, .tree-bar) :is(button, input, select):visible').evaluateAll((controls) =>
    controls.flatMap((control) => {
      const [inner, outer] = [control, control.closest('.toolbar, .side, .tree-bar')].map((element) => element.getBoundingClientRect());
      const fits = inner.left >= outer.left && inner.right <= Math.min(outer.right, innerWidth) + 0.5 && control.scrollWidth <= control.clientWidth + 1;
      return fits || control.closest('nav') ? [] : control.outerHTML;
    }),
  );
}

test('keys work before search has loaded, panes fit and resize, and a reload keeps everything', async ({ page }) => {
  await page.setViewportSize({ width: 1024, height: 768 });
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/search/index.js', (route) => held.then(() => route.continue()));
  await openXML(page, '{"other": 1}', 'other.json');
  await chooseFiles(page, { 'books.xml': catalog(400) });
  await expect(row(page, '"b0"')).toBeVisible();
  await page.keyboard.type('/Title 12\n');
  release();
  await expect(hits(page)).toContainText('1 of 11 hits');
  await expect(inspector(page)).toContainText('Title 12');
  expect(await clipped(page)).toEqual([]);
  expect(await widthOf(box(page))).toBeGreaterThan(250);

  const tree = page.getByRole('tree');
  for (const pane of [hits(page).getByRole('listbox'), tree, inspector(page).getByRole('group', { name: 'Value' }), page.getByRole('tab', { name: 'Tree' }), box(page)]) {
    await page.keyboard.press('F6');
    await expect(pane).toBeFocused();
  }
  await page.keyboard.press('Shift+F6');
  await expect(page.getByRole('tab', { name: 'Tree' })).toBeFocused();

  const before = [await widthOf(hits(page)), await widthOf(inspector(page))];
  await page.getByRole('separator', { name: 'search results' }).press('ArrowRight');
  const line = await page.getByRole('separator', { name: 'inspector' }).boundingBox();
  await page.mouse.move(line.x + 4, 400);
  await page.mouse.down();
  await page.mouse.move(line.x + 4 - 70, 400);
  await page.mouse.up();
  const widths = async () => [await widthOf(hits(page)), await widthOf(inspector(page))];
  expect(await widths()).toEqual([before[0] + 24, before[1] + 70]);
  await expectAccessible(page);

  await scrollTo(page, 0.5);
  await expect(row(page, '"b200"')).toBeInViewport();
  await page.reload();
  await expect(hits(page)).toContainText('1 of 11 hits');
  await expect(box(page)).toHaveValue('Title 12');
  await expect(inspector(page)).toContainText('Title 12');
  await expect(row(page, '"b200"')).toBeInViewport();
  expect(await widths()).toEqual([before[0] + 24, before[1] + 70]);
  await tree.press('Home');
  await expect(row(page, '"b12"')).toHaveAttribute('aria-expanded', 'true');

  await box(page).fill('');
  await page.getByRole('option', { name: 'Title 12' }).click();
  await expect(hits(page)).toContainText('11 hits');
  await page.getByRole('combobox', { name: 'Document' }).selectOption('other.json');
  await expect(row(page, 'other: 1').last()).toBeVisible();
});

test('a link to a dropped file asks for it by name, and Recent reopens it where it was left', async ({ page, browser }) => {
  const requested = [];
  await openXML(page, catalog(300), 'private books.xml');
  await search(page, '//book[250]');
  await expect(selectedRow(page)).toContainText('"b249"');
  const link = page.url();
  await button(page, 'Close this document').click();
  await button(page, /^private books.xml/).click();
  await expect(selectedRow(page)).toContainText('"b249"');

  const elsewhere = await browser.newPage();
  elsewhere.on('request', (request) => requested.push(request.url()));
  await elsewhere.goto(link);
  await expect(elsewhere.getByRole('dialog', { name: 'Open private books.xml' })).toBeVisible();
  await expectAccessible(elsewhere);
  await dropFile(elsewhere, 'private books.xml', catalog(299));
  await expect(elsewhere.getByRole('alert')).toContainText('This is not the same file');
  await elsewhere.goto(link);
  await expect(elsewhere.getByRole('dialog')).toBeVisible();
  await chooseFiles(elsewhere, { 'renamed.xml': catalog(300) });
  await expect(selectedRow(elsewhere)).toContainText('"b249"');
  expect(requested.filter((url) => url.includes('private'))).toEqual([]);
  await elsewhere.close();
});

test('a file whose blob is unfinished is asked for after a reload, and still reaches Recent if it is closed', async ({ page }, info) => {
  const path = info.outputPath('large.xml');
  writeFileSync(path, catalog(8000));
  // Writing the blob begins by asking for storage, once the file is on show.
  await page.addInitScript(() => {
    const allowed = new Promise((resolve) => (window.allowSaving = resolve));
    const { getFileHandle } = FileSystemDirectoryHandle.prototype;
    FileSystemDirectoryHandle.prototype.getFileHandle = async function (name, options) {
      if (options?.create) await allowed;
      return getFileHandle.call(this, name, options);
    };
  });
  await page.goto('./');
  await page.locator('input[type=file]').setInputFiles(path);
  await expectLoaded(page);
  await search(page, '//book[4000]');
  await expect(page).toHaveURL(/node=/);
  await page.reload();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Choose the file').click()]);
  await chooser.setFiles(path);
  await expect(selectedRow(page)).toContainText('"b3999"');

  await button(page, 'Close this document').click();
  await expect(button(page, /^large.xml Being saved/)).toBeVisible();
  await page.evaluate(() => window.allowSaving());
  await button(page, /^large.xml [\d,]+ nodes/).click();
  await expect(selectedRow(page)).toContainText('"b3999"');
});

test("the start screen's picture has the clusters that the engine makes", async ({ page }) => {
  await page.goto('./');
  await expect(page.getByRole('main')).not.toContainText(/blob|paper/, { useInnerText: true });
  const picture = page.getByRole('img', { name: 'cut into five clusters' });
  await expect(picture.locator('.start-cluster')).toHaveText(['A', 'B', 'C', 'C', 'C']);
  await picture.click();
  const nodes = page.locator('[data-node][data-cluster]');
  await expect(nodes).toHaveCount(13);
  expect((await nodes.evaluateAll((all) => all.map(({ dataset }) => dataset.cluster))).join('')).toBe('0122213331444');
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 360, height: 720 }, hasTouch: true, isMobile: true });

  test('the controls leave the screen to the rows, and the chart fills its share', async ({ page }) => {
    await openXML(page, catalog(100));
    expect((await page.getByRole('tree').boundingBox()).height).toBeGreaterThan(0.82 * 720);
    await expect(page.getByRole('tab')).toHaveText(['Tree', 'Table', 'Source', 'Overview', 'Clusters', 'Statistics']);
    expect(await clipped(page)).toEqual([]);
    await box(page).tap();
    await button(page, 'Match case').tap();
    await search(page, 'title');
    await expect(hits(page)).toContainText('of 100 hits');
    await button(page, 'Close the results').tap();
    await button(page, 'Inspector').tap();
    await expectInspecting(page, 5);

    await page.getByRole('tab', { name: 'Overview' }).tap();
    const chart = page.getByRole('group', { name: 'Icicle chart' });
    await expect(chart.getByRole('button', { name: '× book' }).first()).toBeVisible();
    const [whole, band] = [await chart.boundingBox(), await chart.getByRole('button').last().boundingBox()];
    expect(whole.height).toBeGreaterThan(720 / 3);
    expect(band.y + band.height).toBeCloseTo(whole.y + whole.height, 0);

    await page.getByRole('banner').getByRole('button', { name: 'More' }).tap();
    await page.getByRole('menuitem', { name: 'Close this document' }).tap();
    await expect(rows(page)).toHaveCount(0);
  });
});
