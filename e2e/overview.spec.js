import { catalog, dropFile, expect, expectAccessible, openXML, packBlob, test } from './support/index.js';
import { expectInspecting, inspector, openAt } from './support/inspector.js';

// A quarter of the nodes are in <small>, and nearly all the rest in <large>.
const STORE = `<store><small id="tiny">${'<a/>'.repeat(998)}</small><large>${'<b k="v"><c/></b>'.repeat(1000)}</large></store>`;

const chart = (page) => page.getByRole('group', { name: 'Icicle chart' });
const cell = (page, name) => chart(page).getByRole('button', { name });
const topCell = (page) => chart(page).getByRole('button').first();
const outline = (page) => page.getByRole('treegrid', { name: 'Label paths' });
const column = (page, n) => outline(page).locator(`[role=gridcell]:nth-child(${n})`);
const showOverview = (page) => page.getByRole('tab', { name: 'Overview' }).click();

test('the chart is drawn by subtree size, and a click goes to the node', async ({ page }) => {
  await openXML(page, STORE);
  await showOverview(page);
  const large = cell(page, 'large, 3,001 nodes, 75%');
  const [whole, part] = [await cell(page, 'store').boundingBox(), await large.boundingBox()];
  expect(part.width / whole.width).toBeCloseTo(0.75, 2);
  expect((part.x - whole.x) / whole.width).toBeCloseTo(0.25, 2);

  const bands = cell(page, / × b, /);
  await expect(bands.last()).toHaveAccessibleName(/ to 1,000$/);
  const names = await bands.evaluateAll((buttons) => buttons.map((button) => button.title));
  expect(names.reduce((sum, name) => sum + parseInt(name), 0)).toBe(1000);
  await expect(column(page, 1)).toHaveText(['#document', 'store', 'small', '@id', 'a', 'large', 'b', '@k', 'c']);
  await expect(column(page, 2)).toHaveText(['1', '1', '1', '1', '998', '1', '1,000', '1,000', '1,000']);
  await expectAccessible(page);

  await large.click();
  await expect(page.getByRole('treeitem', { selected: true })).toContainText('large');

  await showOverview(page);
  await outline(page).getByRole('row', { name: '@k' }).click();
  await expect(inspector(page).locator('code')).toHaveText('/store/large/b[1]/@k');

  await showOverview(page);
  await dropFile(page, 'other.xml', '<other><x/></other>');
  await expect(column(page, 1)).toHaveText(['#document', 'other', 'x']);
});

test('the keyboard zooms through a band to a node, and folds the outline', async ({ page, host }) => {
  await openAt(page, host.serve('store.copse', packBlob(STORE)), 1);
  await showOverview(page);
  await expect(cell(page, / × b, /).first()).toBeVisible();
  await topCell(page).focus();
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowRight', '+']) await page.keyboard.press(key);
  await expect(topCell(page)).toHaveAccessibleName('large, 3,001 nodes, 100%');
  await expect(column(page, 1)).toHaveText(['large', 'b', '@k', 'c']);
  await expect(cell(page, / × b, /).first()).toBeVisible();
  for (const key of ['ArrowDown', 'End', 'Enter']) await page.keyboard.press(key);
  await expect(cell(page, 'b, 3 nodes').first()).toBeVisible();
  for (const key of ['ArrowDown', 'End', 'Enter']) await page.keyboard.press(key);
  await expect(inspector(page).locator('code')).toHaveText('/store/large/b[1000]');

  await showOverview(page);
  await topCell(page).press('-');
  await expect(topCell(page)).toHaveAccessibleName(/^large/);
  await outline(page).focus();
  for (const key of ['Home', 'ArrowRight', 'ArrowLeft']) await page.keyboard.press(key);
  await expect(column(page, 1)).toHaveText(['large', 'b']);
  await page.keyboard.press('Enter');
  await expectInspecting(page, 1003);
});

test('the outline says what it leaves out', async ({ page, host }) => {
  await openAt(page, host.serve('deep.copse', packBlob('<a>'.repeat(50_000) + '</a>'.repeat(50_000))), 1);
  await showOverview(page);
  await expect(page.getByText('40 paths. Left out: 49,961 nodes below the first 40 levels')).toBeVisible();
  await outline(page).press('End');
  await expect(column(page, 1).last()).toContainText('49,961 nodes below not listed');
});

test('counting can be cancelled and started again', async ({ page, host }) => {
  await openAt(page, host.serve('catalog.copse', packBlob(catalog(1000))), 1);
  // Hold back the request, so that there is time to cancel it.
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.method !== 'outline' || window.released) postMessage.call(this, message, ...rest);
    };
  });
  await showOverview(page);
  await expect(cell(page, / × book, /).first()).toBeVisible();
  await page.locator('.outline').getByRole('button', { name: 'Cancel' }).click();
  await page.evaluate(() => (window.released = true));
  await page.getByRole('button', { name: 'Start again' }).click();
  await expect(outline(page).getByRole('row', { name: 'isbn' })).toContainText('1,000');
});

test.describe('on a phone, in the dark', () => {
  test.use({ viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true, colorScheme: 'dark' });

  test('a tap zooms or goes to the node', async ({ page }) => {
    await openXML(page, STORE);
    await showOverview(page);
    await expect(cell(page, / × b, /).first()).toBeVisible();
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Zoom in' }).tap();
    await cell(page, 'small').tap();
    await expect(topCell(page)).toHaveAccessibleName('small, 1,000 nodes, 100%: tiny');
    await expect(column(page, 1)).toHaveText(['small', '@id', 'a']);
    expect(await page.getByRole('tabpanel').evaluate((panel) => panel.scrollWidth - panel.clientWidth)).toBe(0);
    await page.getByRole('button', { name: 'Go to node' }).tap();
    await topCell(page).tap();
    await expect(page.getByRole('treeitem', { selected: true })).toContainText('small');
  });
});
