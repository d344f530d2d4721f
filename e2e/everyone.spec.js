// The shell and the Tree view by keyboard, by touch, on a phone, and in both themes.

import { catalog, expect, expectAccessible, expectLoaded, openXML, rows, test } from './support/index.js';
import { pressAndExpect, row, switchView } from './support/tree.js';

const background = (page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);

for (const colorScheme of ['light', 'dark']) {
  test(`has no accessibility violation in ${colorScheme}`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.goto('./');
    await expect(page.getByRole('button', { name: 'Choose files' })).toBeVisible();
    await expectAccessible(page);
    await openXML(page, '<?p i?><r k="v"><!--c--><a>t&#x85;</a><b x="y">u<c/></b></r>');
    await switchView(page, 'Mark clusters');
    await row(page, '<b').click();
    await expectAccessible(page);
    await page.keyboard.press('?');
    await expect(page.getByRole('dialog', { name: 'Keyboard shortcuts' })).toContainText('Expand all siblings');
    await expectAccessible(page);
  });
}

test('follows the system theme until another is chosen, and remembers that', async ({ page }) => {
  await page.goto('./');
  const light = await background(page);
  await page.emulateMedia({ colorScheme: 'dark' });
  expect(await background(page)).not.toBe(light);
  await page.getByRole('button', { name: 'Switch between light and dark' }).click();
  await page.reload();
  expect(await background(page)).toBe(light);
});

test('works by keyboard alone', async ({ page }) => {
  await page.goto('./');
  await page.keyboard.press('Tab');
  await page.keyboard.press('ArrowRight');
  await expect(page.getByRole('tab', { selected: true })).toHaveText('Table');
  await page.getByRole('tab', { name: 'Clusters' }).press('Enter');
  await expect(page.getByLabel('Cluster size m').first()).toBeVisible();
  await page.keyboard.press('End');
  await expect(page.getByText('none is open').last()).toBeVisible();
  await page.keyboard.press('Home');

  const sample = page.getByRole('button', { name: 'Book catalog' });
  for (let i = 0; i < 20 && !(await sample.evaluate((button) => button === document.activeElement)); i++) {
    await page.keyboard.press('Tab');
  }
  await page.keyboard.press('Enter');
  await expectLoaded(page);
  await pressAndExpect(page, 'End', 'magazine');
  await page.keyboard.press('+');
  await expect(row(page, '<title>Hamlet')).toBeVisible();
  await page.keyboard.press('Control+i');
  await expect(page.getByRole('region', { name: 'Inspector' })).toHaveCount(0);
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 360, height: 720 }, hasTouch: true, isMobile: true, reducedMotion: 'reduce' });

  async function drag(page, x, from, to) {
    const devtools = await page.context().newCDPSession(page);
    const touch = (type, y) => devtools.send('Input.dispatchTouchEvent', { type, touchPoints: y ? [{ x, y }] : [] });
    await touch('touchStart', from);
    for (let step = 1; step <= 4; step++) await touch('touchMove', from + ((to - from) * step) / 4);
    await touch('touchEnd');
  }

  test('fits the width, follows a finger row by row, and has a grip to go far', async ({ page }) => {
    await openXML(page, catalog(5000));
    const overflow = await page.getByRole('banner').evaluate((toolbar) => toolbar.scrollWidth - innerWidth);
    expect(overflow).toBeLessThanOrEqual(0);
    await rows(page).nth(1).locator('.tree-twisty').tap();
    await expect(row(page, '<title>Title 0')).toBeVisible();
    await rows(page).nth(1).locator('.tree-twisty').tap();
    await expect(row(page, '<title>Title 0')).toHaveCount(0);
    await expectAccessible(page);

    // With reduced motion there is no fling, so the rows move exactly as far as the finger.
    const y = async () => (await row(page, '"b8"').boundingBox()).y;
    const before = await y();
    await drag(page, 150, 600, 400);
    await expect.poll(y).toBe(before - 200);

    const grip = await page.locator('.tree-panel .scroller-grip').boundingBox();
    await drag(page, grip.x + grip.width / 2, grip.y + grip.height / 2, 719);
    await expect(row(page, '"b4999"')).toBeInViewport();
  });
});
