import { expect, expectAccessible, expectLoaded, openXML as open, rows, test } from './support/index.js';

const SHOP = '{"name": "Tea <b>", "items": [{"id": 9223372036854775807, "price": 2.00, "tags": []}, null], "a/b": true}';

test('draws values by their types, with indexes, counts and first members', async ({ page }) => {
  await open(page, SHOP, 'shop.json');
  await page.getByRole('button', { name: 'Expand all' }).click();
  await rows(page).nth(3).dblclick();
  await expect(rows(page)).toHaveText([
    '{',
    'name: "Tea <b>"',
    'items: [',
    '0: {id: 9223372036854775807, price: 2.00, tags: []} 3 members',
    '1: null',
    'a/b: true',
  ]);
  await expect(rows(page).nth(3).locator('.syntax-number')).toHaveText(['9223372036854775807', '2.00']);
  await expectAccessible(page);
});

test('reads a pasted log, and keeps its bad line', async ({ page }) => {
  await page.goto('./');
  await page.getByRole('button', { name: 'Paste XML or JSON' }).click();
  await page.getByRole('textbox', { name: 'XML or JSON', exact: true }).fill('{"n": 1}\nout of memory\n{"n": 2}\n');
  await page.getByRole('dialog').getByRole('button', { name: 'Open' }).click();
  await expect(rows(page)).toHaveText(['0: {n: 1} 1 member', '1: out of memory', '2: {n: 2} 1 member']);
  await expect(page.getByRole('button', { name: '1 warning' })).toBeVisible();
});

test('opens an address at a JSONPath, and copies that path in each notation', async ({ page, context, host }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto(`./?${new URLSearchParams({ url: host.serve('shop.json', SHOP), node: '$.items[?@.id > 1].price' })}`);
  await expect(page.getByRole('treeitem', { selected: true })).toHaveText('price: 2.00');
  for (const [name, path] of Object.entries({ 'Copy path': '$.items[0].price', jq: '.items[0].price', 'JSON Pointer': '/items/0/price' })) {
    await page.getByRole('button', { name }).click();
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(path);
  }
});

test('searches the sample by a path of jq, and folds its ids in the Overview', async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 2000 }); // The outline draws only the paths in view.
  await page.goto('./');
  await page.getByRole('button', { name: 'Tree survey' }).click();
  await expectLoaded(page);
  await page.getByRole('searchbox').fill('.visits[].date');
  await page.keyboard.press('Enter');
  await expect(page.locator('.search-status')).toContainText('12');
  await page.getByRole('tab', { name: 'Overview' }).click();
  await expect(page.locator('.outline-row').filter({ hasText: '*' })).toContainText('36');
});
