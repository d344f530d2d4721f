import { expect, expectAccessible, test } from './support/index.js';

/** @import { Page } from '@playwright/test' */

const button = (page, name) => page.getByRole('button', { name, exact: true });
const node = (page, number) => page.locator(`[data-node="${number}"]`);
const billed = (page, line) => page.getByRole('row', { name: line }).getByRole('cell').last();
const verdict = (page) => page.locator('.exercise-verdict');

test.use({ viewport: { width: 1024, height: 768 } });

/** @param {Page} page */
async function settled(page) {
  await expect(page.locator('.lesson-figures[aria-busy=false]')).toBeAttached();
  await expect(page.locator('.lesson [aria-busy=true]:visible')).toHaveCount(0, { timeout: 60_000 });
}

/** Goes to an address as Back and Forward do, which spares starting the engine again. */
async function navigate(page, query) {
  await page.evaluate((query) => {
    history.pushState(null, '', query);
    dispatchEvent(new PopStateEvent('popstate'));
  }, query);
  await settled(page);
}

/** Returns the texts on show that are under 16 px, off the screen, or cut off by what holds them. */
function illegible(page) {
  return page.evaluate(() => {
    const faults = [];
    const texts = document.createTreeWalker(document.querySelector('.lesson'), NodeFilter.SHOW_TEXT);
    for (let text = texts.nextNode(); text; text = texts.nextNode()) {
      const element = text.parentElement;
      const range = new Range();
      range.selectNode(text);
      const box = range.getBoundingClientRect();
      if (!text.data.trim() || box.width === 0 || element.closest('.visually-hidden')) continue;
      const size = parseFloat(getComputedStyle(element).fontSize) * (element.getScreenCTM?.().a ?? 1);
      if (size < 15.99) faults.push(`“${text.data}” is ${size} px`);
      for (let holder = element; holder; holder = holder.parentElement) {
        if (holder !== document.body && getComputedStyle(holder).overflow === 'visible') continue;
        const room = holder.getBoundingClientRect();
        const margins = [box.left - room.left, box.top - room.top, room.right - box.right, room.bottom - box.bottom];
        if (Math.min(...margins) < -1) faults.push(`“${text.data}” is cut off by ${holder.localName}.${holder.classList}`);
      }
    }
    return faults;
  });
}

test('every slide is legible on a projector, with the network gone after the first', async ({ page, context }) => {
  await page.goto('./');
  await page.getByRole('button', { name: /The classroom/ }).click();
  await expect(page).toHaveURL(/lesson=1/);
  await expect(billed(page, 'In clusters')).toHaveText('?');
  await expect.poll(() => page.evaluate(() => caches.match('samples/go-syntax.copse').then(Boolean))).toBe(true);
  await context.route('**/go-syntax.copse', (route) => route.abort());
  await page.goto('./?lesson=1&present');

  const next = button(page, 'Next slide');
  const titles = new Set();
  for (let number = 1; ; number++) {
    await expect(page).toHaveURL(new RegExp(`lesson=${number}&`));
    await settled(page);
    await expect.poll(() => illegible(page), `slide ${number}`).toEqual([]);
    await expect(page.getByRole('table', { name: 'The bill of bits' })).toBeInViewport({ ratio: 1 });
    titles.add(await page.getByRole('navigation', { name: 'Slides' }).getByRole('heading').textContent());
    if ([2, 10, 14].includes(number)) await expectAccessible(page);
    if (number === 14) await expect(page.getByText(/The two cross at m = \d+/)).toBeVisible();
    if (await next.isDisabled()) break;
    await next.click();
  }
  expect(titles.size).toBe(16);

  const [plain, packed] = await Promise.all(['Plain', 'As packed'].map(async (line) => Number((await billed(page, line).textContent()).replaceAll(',', ''))));
  expect(packed).toBeLessThan(plain / 3);
  await expect(page.getByText(/^Above: all 1,\d{3},\d{3} nodes/)).toBeVisible();
  for (let i = 0; i < 8; i++) await button(page, 'Zoom in on the map').click();
  await expect(page.getByText('Below: the 8 in the frame')).toBeVisible();
  await expect(page.locator('.map-detail text').nth(3)).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('slides are played with by clicker, pointer and link', async ({ page }) => {
  await page.goto('./?lesson=3&step=28&present');
  await settled(page);

  await test.step('a clicker takes the steps and then the slide, even from a field', async () => {
    await expect(page.getByRole('list', { name: 'Pseudocode' }).locator('[aria-current]')).toHaveText('cut off the root’s piece');
    await expect(billed(page, 'T1')).toHaveText('?');
    await page.getByLabel('Cluster size m').press('PageDown');
    await expect(billed(page, 'T1')).toHaveText('14');
    await page.keyboard.press('PageDown');
    await expect(page).toHaveURL(/lesson=4/);
  });

  await test.step('exercises explain a wrong answer and take a right one', async () => {
    await settled(page);
    await node(page, 0).click();
    await expect(verdict(page)).toContainText('Not yet. “c” will be a port, but another comes first.');
    await node(page, 3).click();
    await expect(verdict(page)).toContainText('Right. The pieces under “c” hold 7 nodes');
    await expect(node(page, 3)).toHaveClass(/port/);
    await button(page, 'Another').click();
    await expect(page).toHaveURL(/seed=2/);
    await expect(verdict(page)).toBeEmpty();

    await navigate(page, '?lesson=10&present');
    await expect(node(page, 0)).toBeHidden();
    await page.getByLabel('Your answer').fill('a(a(c, a), b(c, c(b)))');
    await button(page, 'Check').click();
    await expect(node(page, 0)).toBeVisible();
    await expect.poll(() => illegible(page)).toEqual([]);
  });

  await test.step('the shop grows', async () => {
    await navigate(page, '?lesson=13&records=10');
    await page.keyboard.press('ArrowRight');
    await expect(page).toHaveURL(/records=100(&|$)/);
    await expect(page.getByRole('table', { name: 'Size against records' }).getByRole('img')).toHaveCount(2);
  });

  await test.step('a tree changes by pointing, and in any notation', async () => {
    await navigate(page, '?lesson=15&tree=(a,b)r;');
    await node(page, 1).click();
    await page.getByLabel('Label', { exact: true }).fill('<i>');
    await button(page, 'Add child').click();
    await expect(page.locator('[data-node]')).toHaveText(['r', 'a', '<i>', 'b']);
    await expect(node(page, 0)).toHaveAttribute('data-port');
    await button(page, 'Remove').click();
    await expect(page.getByRole('textbox', { name: 'Type a tree' })).toHaveValue('r(b)');
  });

  await test.step('an m out of range is said to be so', async () => {
    await page.getByLabel('Cluster size m').fill('0');
    await expect(page.getByRole('alert')).toHaveText('m must be a whole number from 1 to 1,024.');
    await page.getByLabel('Cluster size m').fill('2');
    await navigate(page, '?view=clusters&preset=example&m=5000&panel=encoding&present');
    await expect(page.getByRole('alert')).toContainText('The link has “5000”');
    await page.getByRole('alert').getByRole('button').click();
  });

  await test.step('all twelve clusters of the paper’s example look different, and their bits fit', async () => {
    await page.mouse.move(0, 0);
    const looks = await page.locator('.lesson-region').evaluateAll((all) => all.map((region) => getComputedStyle(region)).map((style) => style.fill + style.fillOpacity));
    expect(new Set(looks).size).toBe(12);
    await expect.poll(() => illegible(page)).toEqual([]);
  });

  await test.step('on a phone the drawing opens whole', async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    await navigate(page, '?lesson=5&embed');
    await node(page, 0).scrollIntoViewIfNeeded();
    for (const number of [2, 20]) await expect(node(page, number)).toBeInViewport({ ratio: 0.99 });
    expect(await page.locator('#view-clusters').evaluate((view) => view.scrollWidth - view.clientWidth)).toBe(0);
  });
});
