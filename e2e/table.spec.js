import { correctly, linger } from './support/host.js';
import { catalog, expect, expectAccessible, openXML, packBlob, test } from './support/index.js';
import { downloaded, inspector, openAt } from './support/inspector.js';

const SHOP = `<shop town="Ely">
  <item id="1"><name>Tea</name><kind>drink</kind><price>12</price><tag>hot</tag><tag>green</tag></item>
  <note>first</note>
  <item id="2"><name>=SUM(A1)</name><kind>drink</kind><price>3.5</price></item>
  <item id="3"><name>&lt;b&gt;Jam&lt;/b&gt;</name><kind>food</kind><price>7</price></item>
  <item id="4"><name>Milk</name><kind>drink</kind><price>1</price></item>
</shop>`;
const ITEMS = { kind: 'children', node: 1, title: 'item' };

const grid = (page) => page.getByRole('tabpanel', { name: 'Table' }).getByRole('grid');
const row = (page, number) => grid(page).locator(`[aria-rowindex="${number + 1}"]`);
const headers = (page) => grid(page).getByRole('columnheader');
const header = (page, name) => grid(page).getByRole('columnheader', { name, exact: true });
const column = (page, index) => grid(page).locator(`[role=gridcell][data-column="${index}"]`);
const button = (page, name) => page.getByRole('button', { name, exact: true });
const item = (page, name) => page.getByRole('menu').locator('button', { has: page.getByText(name, { exact: true }) });
const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());
const openTable = (page, url, settings) => page.goto(`./?${new URLSearchParams({ url, view: 'table', table: JSON.stringify(settings) })}`);

async function saved(page, menu, choice) {
  await button(page, menu).click();
  const { name, bytes } = await downloaded(page, () => item(page, choice).click());
  return { name, text: String(bytes).replace('\ufeff', '').replaceAll('\r\n', '\n') };
}

test.use({ permissions: ['clipboard-read', 'clipboard-write'] });

test('records are filtered, sorted, counted and saved by clicks, and the address keeps all that', async ({ page, host }) => {
  await openAt(page, host.serve('shop.copse', packBlob(SHOP)), 1);
  await page.getByRole('tab', { name: 'Table' }).click();
  await expect(page.getByRole('button', { name: /^item .* \/shop\/item$/ })).toBeVisible();
  await page.getByRole('button', { name: /^item / }).click();
  await expect(headers(page)).toHaveText(['Row', 'id', 'name', 'kind', 'price', 'tag']);
  await expect(row(page, 1).getByRole('gridcell')).toHaveText(['1', 'Tea', 'drink', '12', '2×hot | green']);
  await expect(row(page, 3)).toContainText('<b>Jam</b>');

  await header(page, 'kind').getByTitle('Filter and profile').click();
  await button(page, 'drink 3').click();
  await expect(column(page, 0)).toHaveText(['1', '2', '4']);
  await expect(button(page, 'food 1')).toHaveAttribute('aria-pressed', 'false');
  await row(page, 2).getByText('3.5').click({ button: 'right' });
  await item(page, 'Keep rows with at least 3.5').click();
  await header(page, 'price').getByText('price').click();
  await expect(column(page, 3)).toHaveText(['3.5', '12']);
  await expect(page.getByText('2 of 4 rows')).toBeVisible();

  await page.getByRole('combobox', { name: 'Column' }).selectOption('price');
  await expect(page.locator('dt:text-is("Sum") + dd')).toHaveText('16.5');
  await page.getByLabel('Profile only the rows').check();
  await expect(page.locator('dt:text-is("Sum") + dd')).toHaveText('15.5');
  await page.getByLabel('At most').fill('dear');
  await button(page, 'Apply').click();
  await expect(page.getByRole('form', { name: 'Filter' }).getByRole('alert')).toContainText('dear');
  await expect(column(page, 3)).toHaveText(['3.5', '12']);
  await expectAccessible(page);

  const { name, text } = await saved(page, 'Export', 'Save as CSV');
  expect(name).toBe('shop-item.csv');
  expect(text.split('\n').slice(1, 3)).toEqual([`2,'=SUM(A1),drink,3.5,`, '1,Tea,drink,12,"hot']);
  await button(page, 'Query and command').click();
  await expect(page.getByRole('group', { name: 'Command' })).toContainText(/^copse table .*drink.*--sort/);

  await page.reload();
  await expect(column(page, 3)).toHaveText(['3.5', '12']);
  await row(page, 1).getByRole('rowheader').click();
  await expect(inspector(page).locator('code')).toHaveText('/shop/item[2]');
  await page.goBack();
  await expect(header(page, 'price')).toHaveAttribute('aria-sort', 'ascending');
});

test('columns are added, renamed, moved, resized, hidden and split, and cells are copied', async ({ page, host }) => {
  const flawed = { filters: [{ expr: 'price[', test: 'filled' }] };
  await openTable(page, host.serve('shop.copse', packBlob(SHOP)), { rows: ITEMS, ...flawed });
  await expect(page.getByRole('alert')).toContainText('The filter on price[ is left out');
  await expect(column(page, 0)).toHaveText(['1', '2', '3', '4']);
  await button(page, 'Remove: price[ is not empty').click();
  await expect(page.getByRole('alert')).toHaveCount(0);

  await button(page, 'Columns').click();
  await page.getByRole('checkbox', { name: 'kind' }).uncheck();
  await button(page, 'Add a column').click();
  await page.getByRole('button', { name: /town/ }).click();
  await expect(column(page, 0)).toHaveText(['Ely', 'Ely', 'Ely', 'Ely']);
  await button(page, 'Columns').click();
  await button(page, 'Add a column').click();
  await page.getByLabel('XPath from the row').fill('price * )');
  await page.getByLabel('Name', { exact: true }).fill('<i>twice');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('At character 9');
  await expectAccessible(page);
  await page.keyboard.type('2');
  await page.keyboard.press('Enter');
  await expect(column(page, 0)).toHaveText(['24', '7', '14', '2']);

  // The keys are in the grid, at the new column.
  for (const key of ['ArrowUp', 'ArrowRight', 'Shift+F10']) await page.keyboard.press(key);
  await item(page, 'Remove').press('Enter');
  await expect(headers(page)).toHaveText(['Row', '<i>twice', 'id', 'name', 'price', 'tag']);
  const width = async (name) => (await header(page, name).boundingBox()).width;
  const before = await width('id');
  for (const key of ['Control+Shift+ArrowRight', 'Shift+ArrowRight', 'Alt+ArrowDown']) await page.keyboard.press(key);
  await item(page, 'Rename…').press('Enter');
  await page.keyboard.type('no');
  await page.keyboard.press('Enter');
  await expect.poll(() => width('no')).toBe(before + 24);
  await header(page, 'price').getByText('price').dragTo(header(page, '<i>twice'), { targetPosition: { x: 5, y: 5 } });
  await expect(headers(page)).toHaveText(['Row', 'price', '<i>twice', 'name', 'no', 'tag']);
  const edge = await header(page, 'no').getByTitle(/^Drag to resize/).boundingBox();
  await page.mouse.move(edge.x + 2, edge.y + 5);
  await page.mouse.down();
  await page.mouse.move(edge.x + 52, edge.y + 5, { steps: 2 });
  await page.mouse.up();
  await expect.poll(() => width('no')).toBe(before + 74);

  await header(page, 'tag').getByTitle('Column menu').click();
  await item(page, 'A row for each tag').click();
  await expect(column(page, 4)).toHaveText(['hot', 'green', '', '', '']);
  await row(page, 2).getByText('Tea').click();
  for (const key of ['Shift+ArrowDown', 'Shift+End', 'Control+c']) await page.keyboard.press(key);
  await expect.poll(() => clipboard(page)).toBe(`Tea\t1\tgreen\n'=SUM(A1)\t2\t`);
  expect((await saved(page, 'Export', 'Save as TSV')).text.split('\n', 2)).toEqual(['price\t<i>twice\tname\tno\ttag', '12\t24\tTea\t1\thot']);
});

test('hits are copied, saved and tabulated, and a path of the Overview is profiled', async ({ page }) => {
  await openXML(page, SHOP, 'shop.xml');
  await page.getByRole('search').locator('input').fill('//item[price<5]');
  await page.keyboard.press('Enter');
  const menu = 'Copy or save the hits';
  expect(await saved(page, menu, 'Save paths')).toEqual({ name: 'shop-hit-paths.txt', text: '/shop/item[2]\n/shop/item[4]\n' });
  await button(page, menu).click();
  await item(page, 'Copy values').click();
  await expect.poll(() => clipboard(page)).toBe('=SUM(A1)drink3.5\nMilkdrink1\n');
  await inspector(page).getByLabel('Indent the XML').check();
  expect((await saved(page, menu, 'Save subtrees')).text).toContain('<item id="4">\n  <name>Milk</name>\n');
  await button(page, 'Show the hits as a table').click();
  await expect(column(page, 1)).toHaveText(['=SUM(A1)', 'Milk']);
  await expect(page, "a reload must tell the host nothing of a file's content").toHaveURL(({ search, hash }) => hash.includes('price') && !search.includes('price'));

  await page.getByRole('tab', { name: 'Overview' }).click();
  await page.getByRole('treegrid').getByRole('row', { name: /^kind / }).getByRole('button', { name: 'Profile the values' }).click();
  await expect(button(page, 'drink 3')).toBeVisible();
  await expectAccessible(page);
  await button(page, 'food 1').click();
  await expect(grid(page)).toHaveAttribute('aria-rowcount', '2');
  await expect(row(page, 1)).toContainText('food');
});

test('a long and wide table draws only what is in view, and its export has a late column', async ({ page, host }) => {
  const count = 30_000;
  const wide = Array.from({ length: 300 }, (_, i) => ` a${i}="${i}"`).join('');
  const children = Array.from({ length: count - 1 }, (_, i) => `${i % 3 ? '' : '<gap/>'}<row n="${i + 1}"/>`);
  await openAt(page, host.serve('rows.copse', packBlob(`<r>${children.join('')}<row n="last"${wide}/></r>`)), 1);
  await page.keyboard.press('Alt+t');
  await expect(page.getByText('30,000 rows · 301 columns')).toBeVisible();
  await page.getByRole('spinbutton', { name: 'Go to row' }).fill('12345');
  await page.keyboard.press('Enter');
  await expect(row(page, 12_345).getByRole('gridcell').first()).toHaveText('12345');
  await grid(page).press('Control+End');
  await expect(row(page, count).getByRole('gridcell').last()).toHaveText('299');
  expect(await grid(page).getByRole('gridcell').count()).toBeLessThan(1000);

  await page.keyboard.press('Enter');
  await expect(inspector(page).locator('code')).toHaveText(`/r/row[${count}]`);
  await inspector(page).getByRole('button', { name: 'Siblings table' }).click();
  await expect(row(page, count).getByRole('gridcell', { selected: true })).toHaveText('last');
  const lines = (await saved(page, 'Export', 'Save as NDJSON')).text.trimEnd().split('\n');
  expect([lines.length, Object.keys(JSON.parse(lines.at(-1))).length]).toEqual([count, 301]);
});

test('a table shows while its file is read, but cannot be saved until all of it is in', async ({ page, host }) => {
  let finish;
  host.respond = (_, response, file) => (finish = linger(response, file));
  await openTable(page, host.serve('books.xml', catalog(10_000).replace('</catalog>', '')), { rows: { ...ITEMS, title: 'book' } });
  await expect(row(page, 1)).toContainText('Title 0');
  await expect(page.getByText('only from the start of the file')).toBeVisible();
  await button(page, 'Export').click();
  await expect(item(page, 'Save as CSV')).toBeDisabled();
  await page.keyboard.press('Escape');

  finish(Buffer.from('</catalog>'));
  await expect(page.getByText('10,000 rows')).toBeVisible();
  await expect(page.getByText('only from the start of the file')).toBeHidden();
});

test('the first rows stay when a pass fails or is cancelled, and it can be started again', async ({ page, host }) => {
  await openAt(page, host.serve('catalog.copse', packBlob(catalog(20_000))), 1);
  host.respond = (request, response) => response.writeHead(503).end();
  await page.keyboard.press('Alt+t');
  await expect(row(page, 1)).toContainText('Title 0');
  await expect(page.getByRole('alert')).toContainText('503');

  const held = [];
  host.respond = (...exchange) => held.push(exchange);
  await button(page, 'Retry').click();
  await button(page, 'Cancel').click();
  await expect(page.getByText(/^The first 200 rows|^20,000 rows .* so far$/)).toBeVisible();
  host.respond = correctly;
  for (const exchange of held) correctly(...exchange);
  await button(page, 'Start again').click();
  await expect(page.getByText(/^20,000 rows · \d+ columns$/)).toBeVisible();
  await grid(page).press('Control+ArrowDown');
  await expect(row(page, 20_000)).toContainText('Title 19999');
});

test.describe('on a phone, in the dark', () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true, colorScheme: 'dark' });

  test('a damaged link offers the records, and the table works by touch', async ({ page, host }) => {
    await openTable(page, host.serve('shop.copse', packBlob(SHOP)), { rows: 7 });
    await expect(page.getByRole('alert')).toContainText('table.rows');
    await page.getByRole('button', { name: /^item / }).tap();
    await header(page, 'name').getByTitle('Filter and profile').tap();
    await page.getByLabel('Value', { exact: true }).fill('coffee');
    await button(page, 'Apply').tap();
    await expect(page.getByText('No row passes the filters.')).toBeVisible();
    await expectAccessible(page);
    await button(page, 'Close the profile').tap();
    await button(page, 'Remove the filters').tap();
    await row(page, 2).getByRole('rowheader').tap();
    await page.getByRole('button', { name: 'Inspector' }).tap();
    await expect(inspector(page).locator('code')).toHaveText('/shop/item[2]');
    await expectAccessible(page);
  });
});
