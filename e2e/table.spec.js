import { correctly } from './support/host.js';
import { catalog, expect, expectAccessible, openXML, packBlob, rows, test } from './support/index.js';
import { downloaded, inspector, openAt } from './support/inspector.js';

const SHOP = `<shop>
  <item id="1"><name>Tea</name><tag>hot</tag><tag>green</tag></item>
  <note>first</note>
  <item id="2"><name>=SUM(A1)</name><price unit="€">-3.5</price></item>
  <note>second</note>
  <item id="3"><name>&lt;b&gt;Jam&lt;/b&gt;</name><box><lid/><lid/></box></item>
</shop>`;

const grid = (page) => page.getByRole('dialog', { name: 'Table' }).getByRole('grid');
const row = (page, number) => grid(page).locator(`[aria-rowindex="${number + 1}"]`);
const exportCSV = (page) => downloaded(page, () => page.getByRole('button', { name: 'Export CSV' }).click());

test('shows repeated children, exports them and leads back to the tree', async ({ page }) => {
  await openXML(page, SHOP, 'shop.xml');
  await rows(page).filter({ hasText: 'shop' }).first().click();
  await inspector(page).getByRole('button', { name: 'Children table' }).click();
  await expect(grid(page).getByRole('columnheader')).toHaveText(['Row', '@id', 'name', 'tag', 'price', 'price/@unit', 'box']);
  await expect(row(page, 1).getByRole('gridcell')).toHaveText(['1', 'Tea', '2×hot | green', '', '', '']);
  await expect(row(page, 3).getByRole('gridcell')).toHaveText(['3', '<b>Jam</b>', '', '', '', '2 nodes']);
  await expectAccessible(page);

  const { name, bytes } = await exportCSV(page);
  expect(name).toBe('shop-item.csv');
  expect(String(bytes)).toBe(`\ufeffid,name,tag,price,price/@unit\r\n1,Tea,"hot\ngreen",,\r\n2,'=SUM(A1),,-3.5,€\r\n3,<b>Jam</b>,,,\r\n`);

  await page.getByRole('combobox', { name: 'Rows' }).selectOption('note (2)');
  await expect(grid(page).getByRole('gridcell')).toHaveText(['first', 'second']);
  await grid(page).press('End');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await expect(page.getByRole('treeitem', { selected: true })).toContainText('second');
  await expect(page.getByRole('tree')).toBeFocused();

  await inspector(page).getByRole('button', { name: 'Siblings table' }).click();
  await expect(grid(page).getByRole('row', { selected: true })).toContainText('second');
});

test('reaches any row of a remote blob among mixed siblings, and keeps a late column', async ({ page, host }) => {
  const count = 150_000;
  const children = Array.from({ length: count - 1 }, (_, i) => `${i % 3 ? '' : '<gap/>'}<row n="${i + 1}"/>`);
  await openAt(page, host.serve('rows.copse', packBlob(`<r>${children.join('')}<row n="last" late="yes"/></r>`)), 1);
  await page.keyboard.press('Alt+t');
  await expect(grid(page)).toHaveAttribute('aria-rowcount', String(count + 1));
  await page.getByRole('spinbutton', { name: 'Go to row' }).fill('123456');
  await page.keyboard.press('Enter');
  await expect(row(page, 123_456).getByRole('gridcell')).toHaveText(['123456']);
  expect(await grid(page).getByRole('row').count()).toBeLessThan(50);

  const lines = String((await exportCSV(page)).bytes).split('\r\n');
  expect([lines.length, lines[0], lines[1], lines[count]]).toEqual([count + 2, '\ufeffn,late', '1,', 'last,yes']);

  await grid(page).press('End');
  await expect(row(page, count).getByRole('gridcell')).toHaveText(['last', 'yes']);
  await row(page, count).click();
  await expect(inspector(page).locator('code')).toHaveText(`/r/row[${count}]`);
});

test('a failed read is shown in the dialog, and a retry keeps the place', async ({ page, host }) => {
  await openAt(page, host.serve('catalog.copse', packBlob(catalog(20_000))), 1);
  await page.keyboard.press('Alt+t');
  await expect(row(page, 1)).toContainText('Title 0');
  host.respond = (request, response) => response.writeHead(503).end();
  await grid(page).press('End');
  await expect(page.getByRole('dialog').getByRole('alert')).toContainText('503');
  host.respond = correctly;
  await page.getByRole('button', { name: 'Retry' }).click();
  await expect(row(page, 20_000)).toContainText('Title 19999');
});

test('says so when nothing repeats', async ({ page, host }) => {
  await openAt(page, host.serve('pair.copse', packBlob('<r><a/><b/></r>')), 1);
  await inspector(page).getByRole('button', { name: 'Children table' }).click();
  await expect(page.getByRole('dialog')).toContainText('No child element repeats under /r.');
});

test.describe('on a phone, in the dark', () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true, colorScheme: 'dark' });

  test('the inspector and the table work by touch', async ({ page }) => {
    await openXML(page, SHOP);
    await rows(page).filter({ hasText: 'first' }).tap();
    await page.getByRole('button', { name: 'Inspector' }).tap();
    await expect(inspector(page).locator('code')).toHaveText('/shop/note[1]');
    await expectAccessible(page);
    await inspector(page).getByRole('button', { name: 'Siblings table' }).tap();
    await expect(row(page, 2)).toContainText('second');
    await expectAccessible(page);
    await row(page, 2).tap();
    await expect(inspector(page).locator('code')).toHaveText('/shop/note[2]');
  });
});

test('a file with several roots has a table of them', async ({ page }) => {
  await openXML(page, '<event id="1"/>\n<event id="2"/>', 'log.xml');
  await expect(inspector(page).getByRole('button', { name: 'Children table' })).toBeEnabled();
  await rows(page).nth(1).click();
  await inspector(page).getByRole('button', { name: 'Siblings table' }).click();
  await expect(grid(page).getByRole('gridcell')).toHaveText(['1', '2']);
});
