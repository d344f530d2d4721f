// What the views make of a document of many files. many.spec.js has the ways to open one.

import { readFileSync } from 'node:fs';

import { expect, expectAccessible, expectLoaded, packBlob, rows, rowWith, test, zip } from './support/index.js';

const FILES = {
  '<img src=x>.png': Buffer.from('\x89PNG', 'latin1'),
  'orders/a.xml': '<order id="1">\n  <total>10</total>\n</order>\n',
  'orders/late/b.xml': '<order id="2">\n\n  <total>2.5</total> R&D\n</order>\n',
  'stock.json': '{"limit": 3,\n "items": [{"total": 7}]}',
};

test('every view of a linked folder names the file, and counts its own lines', async ({ page, host }) => {
  const archive = zip(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, Buffer.from(text)])));
  const url = host.serve('shop.copse', packBlob(archive, '--all'));
  const selected = page.getByRole('treeitem', { selected: true });
  const search = page.getByRole('searchbox');
  const goTo = async (target) => {
    await page.getByRole('button', { name: 'Go to…' }).click();
    await page.getByRole('textbox', { name: 'Line, path or node number' }).fill(target);
    await page.keyboard.press('Enter');
  };

  await page.goto(`./?${new URLSearchParams({ url, node: 'stock.json:$.items[0].total' })}`);
  await expectLoaded(page);
  await expect(selected).toHaveText('total: 7');
  await expect(rows(page).first()).toHaveText('<img src=x>.png not XML or JSON: this is a PNG image');
  await expect(rowWith(page, 'orders')).toHaveText('orders a.xml · late 2 items');
  await expect(page.getByRole('button', { name: 'Line 2: show in the source' })).toBeVisible();
  await expectAccessible(page);

  await goTo('orders/a.xml');
  await expect(selected).toContainText('a.xml');
  const download = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download XML' }).click();
  expect((await download).suggestedFilename()).toMatch(/\.xml$/);
  expect(readFileSync(await (await download).path(), 'utf8')).toContain(FILES['orders/a.xml']);
  await goTo('line 2');
  await expect(selected).toHaveText('<total>10</total>');

  await search.fill('$.li');
  await expect(page.getByRole('listbox', { name: 'Suggestions' })).toHaveText('limit');
  await search.fill('total');
  await search.press('Enter');
  await expect(page.locator('.search-place')).toHaveText(['orders/a.xml:/order/total', 'orders/late/b.xml:/order/total', 'stock.json:$.items[0].total']);
  await search.fill('/order');
  await search.press('Enter');
  await expect(page.locator('.search-place')).toHaveCount(2);
  await page.getByRole('button', { name: 'Show the hits as a table' }).click();
  await expect(page.locator('[role=gridcell][data-column="0"]')).toHaveText(['orders/a.xml', 'orders/late/b.xml']);

  await page.getByRole('button', { name: '2 warnings' }).click();
  await page.getByRole('button', { name: /^orders\/late\/b\.xml: .*line 3/ }).click();
  await expect(page.locator('.source-position')).toHaveText('orders/late/b.xml, line 3');
  const lines = () => page.locator('.source-row').evaluateAll((all) => all.map((row) => row.dataset.line).join());
  await expect.poll(lines).toBe(',,,1,2,3,,1,2,3,4,,1,2');
  await expectAccessible(page);

  const files = await page.evaluate(async (url) => {
    const doc = await (await import('./copse.js')).open(url);
    return Promise.all([0, ...(await doc.search('total'))].map((node) => doc.file(node))).finally(() => doc.close());
  }, url);
  expect(files).toEqual([null, 'orders/a.xml', 'orders/late/b.xml', 'stock.json']);
});
