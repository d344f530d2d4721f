// Seeing a document's content: wrapping, hits, previews, pinned ancestors, prose, comments, and the menu of a row.

import { rangeOf } from './support/host.js';
import { expect, expectAccessible, expectLoaded, openXML, rows, test } from './support/index.js';
import { openLink, pressAndExpect, row, scrollTo, selectedRow, switchView } from './support/tree.js';

/** @import { Locator, Page } from '@playwright/test' */

const words = (count) => 'lorem ipsum '.repeat(count / 2);

/**
 * Returns how far below the top of the tree something begins and ends, and how tall the tree is.
 * @param {Locator} locator
 */
function placeOf(locator) {
  return locator.evaluate((element) => {
    const tree = element.closest('[role=tree]');
    const [{ top, bottom }, origin] = [element.getBoundingClientRect(), tree.getBoundingClientRect().top];
    return { top: top - origin, bottom: bottom - origin, height: tree.clientHeight };
  });
}

/**
 * Waits until something is wholly in the tree's viewport, and under no pinned row.
 * @param {Locator} locator
 */
async function expectInSight(locator) {
  await expect(locator).toBeInViewport({ ratio: 0.99 });
  const uncovered = (element) => {
    const { x, y } = element.getClientRects()[0];
    return element.contains(document.elementFromPoint(x + 4, y + 4));
  };
  await expect.poll(() => locator.evaluate(uncovered)).toBe(true);
}

/**
 * @param {Page} page
 * @param {string} text
 */
async function search(page, text) {
  await page.getByRole('searchbox').fill(text);
  await page.keyboard.press('Enter');
}

test('wraps long rows under their indentation, and scrolls through them exactly', async ({ page }) => {
  const records = Array.from({ length: 400 }, (_, i) => `<rec n="r${i}.">${words(2 + ((i * 37) % 90))}</rec>`);
  const attributes = Array.from({ length: 24 }, (_, i) => `k${i}="${words(40)}"`).join(' ');
  await openXML(page, `<log>${records.join('')}<tall ${attributes} /></log>`);
  const tree = page.getByRole('tree');
  const record = (i) => row(page, `"r${i}."`);
  const top = async (locator) => (await placeOf(locator)).top;

  const { lefts, right } = await record(2).locator('.syntax-text').evaluate((text) => {
    const lines = [...text.getClientRects()];
    return { lefts: lines.map(({ left }) => left), right: Math.max(...lines.map(({ right }) => right)) };
  });
  expect(lefts.length).toBeGreaterThan(2);
  expect(Math.min(...lefts)).toBeGreaterThan((await record(2).locator('.syntax-name').boundingBox()).x);
  expect(right).toBeLessThanOrEqual(await tree.evaluate((element) => element.getBoundingClientRect().right));

  await test.step('the wheel moves by its pixels, also up into rows never seen', async () => {
    await scrollTo(page, 0.5);
    await expect(record(200)).toContainText('lorem');
    await expect(page.locator('.tree-pending')).toHaveCount(0);
    await tree.hover();
    const start = await top(record(200));
    for (const [pixels, moved] of [[-130, 130], [-7, 137], [200, -63]]) {
      await page.mouse.wheel(0, pixels);
      await expect.poll(() => top(record(200))).toBe(start + moved);
    }
    await expect(page.locator('.tree-pins')).toHaveText('<log>');
    await expectAccessible(page);
  });

  await test.step('a page key takes the row at one edge to the other', async () => {
    const atBottom = await tree.evaluate((element) => {
      const { left, top } = element.getBoundingClientRect();
      return document.elementFromPoint(left + 50, top + element.clientHeight - 1).closest('[role=treeitem]').id;
    });
    await tree.press('PageDown');
    await expect(selectedRow(page)).toHaveId(atBottom);
    await expect.poll(() => top(selectedRow(page))).toBe(24);
    await tree.press('PageUp');
    await expect.poll(() => placeOf(selectedRow(page)).then(({ bottom, height }) => height - bottom)).toBe(0);
    await expect(selectedRow(page)).toHaveId(atBottom);
    for (const key of ['ArrowDown', 'ArrowDown', 'PageDown', 'ArrowUp', 'ArrowUp']) await tree.press(key);
    await expect.poll(() => top(selectedRow(page))).toBe(24);
  });

  await test.step('the last row is taller than the screen, and all of it can be reached', async () => {
    const tall = row(page, '<tall');
    const beyond = () => placeOf(tall).then(({ bottom, height }) => bottom - height);
    await scrollTo(page, 1);
    await expectInSight(tall.getByText('k23'));
    expect([await beyond(), (await top(tall)) < -72]).toEqual([0, true]);
    await expect(page.locator('.tree-pins .syntax-name')).toHaveText(['log', 'tall']);
    await pressAndExpect(page, 'End', '<tall');
    await pressAndExpect(page, 'ArrowUp', '<tall');
    await expect.poll(beyond).toBe(72);
    await tree.press('PageDown');
    await expect.poll(beyond).toBe(0);
  });

  await tree.press('Home');
  await tree.press('Alt+z');
  await expect.poll(() => top(record(5))).toBe(6 * 24);
  expect(await tree.evaluate((element) => element.scrollWidth > element.clientWidth)).toBe(true);
});

for (const [name, text] of Object.entries({
  'far.xml': (value) => `<r>${'<pad/>'.repeat(99)}<rule id="${words(36)}"><fix>${value}</fix></rule>${'<pad/>'.repeat(99)}</r>`,
  'far.json': (value) => JSON.stringify({ pad: Array(99).fill(0), rule: { fix: value } }),
})) {
  test(`shows a match 9 kB into a value of ${name} with its surroundings, and keeps the names in view`, async ({ page }) => {
    await page.setViewportSize({ width: 1024, height: 768 });
    await openXML(page, text(`${words(1500)}before needle after ${words(500)}`), name);
    await switchView(page, 'Wrap long rows');
    await search(page, 'needle');
    await expect(selectedRow(page)).toContainText(/….*before needle after.*… 12 kB/);
    await expectInSight(selectedRow(page).locator('mark'));
    await expectInSight(selectedRow(page).locator('.syntax-name'));
    await expect(page.getByRole('listbox', { name: 'Hits' }).locator('mark')).toBeInViewport({ ratio: 0.99 });
    await page.keyboard.press('Escape');
    await expect(selectedRow(page)).not.toContainText('needle');
  });
}

test('reads mixed content as prose, hides comments, and previews the records among the hits', async ({ page }) => {
  const paragraph = '<p>Said <name ref="#w">Mr. Wren</name>,\n  <hi>very</hi> <hi>low</hi>.</p>';
  await openXML(page, `<text><!--draft-->${paragraph}<book id="b"><title>Emma</title><year>1815</year></book></text>`);
  const prose = '<p>Said <name>Mr. Wren</name>, <hi>very</hi> <hi>low</hi>.</p>';
  await switchView(page, 'Show comments');
  await page.getByRole('button', { name: 'Expand all' }).click();
  await expect(rows(page)).toHaveText(['<text>', prose, '<book id="b">', '<title>Emma</title>', '<year>1815</year>']);

  await search(page, 'wren');
  await expect(selectedRow(page)).toHaveText(prose);
  await expect(selectedRow(page).locator('.selected')).toHaveText('Mr. Wren');
  await expectAccessible(page);
  // A hit that is left out of the rows brings its row back.
  await search(page, '#w');
  await expect(selectedRow(page)).toHaveText('<name ref="#w">Mr. Wren</name>');
  await search(page, 'draft');
  await expect(selectedRow(page)).toHaveText('<!-- draft -->');

  await search(page, '//book');
  await expect(page.getByRole('listbox', { name: 'Hits' }).getByRole('option')).toContainText('title: Emma · year: 1815');
});

test('pins the ancestors of the top row, and shows the rows of a remote blob before their previews', async ({ page, host }) => {
  const shelves = Array.from({ length: 3 }, (_, i) => `<shelf n="${i}">${'<book><title>Emma</title></book>'.repeat(100)}</shelf>`);
  // The value in <b> lies in the middle of the blob, in a block that no row needs.
  const noise = Array.from({ length: 60_000 }, (_, i) => `<x>${((i * 2654435761) % 2 ** 32).toString(36)}${Math.sin(i)}</x>`).join('');
  const { respond } = host;
  const held = [];
  host.respond = (request, response, file) => {
    const inTheMiddle = Math.abs(rangeOf(request)[0] / file.length - 0.5) < 0.25;
    return inTheMiddle ? held.push([request, response, file]) : respond(request, response, file);
  };
  await openLink(page, host, `<library>${shelves.join('')}<a>${noise}</a><b><far>away</far></b><a>${noise}</a></library>`);
  await expect(row(page, '<b>')).toHaveText('<b> 1 child');
  host.respond = respond;
  for (const request of held) respond(...request);
  await expect(row(page, '<b>')).toHaveText('<b> far: away 1 child');

  await row(page, 'n="1"').dblclick();
  await expect(row(page, '<book>').first()).toBeVisible();
  await page.mouse.wheel(0, 480);
  const pins = page.locator('.tree-pins .tree-row');
  await expect(pins).toHaveText(['<library>', '<shelf n="1">']);
  await pins.last().getByText('shelf').click();
  await expectInSight(selectedRow(page));
  await expect(selectedRow(page)).toHaveText('<shelf n="1">');

  // Steps through hits may come faster than their rows. Nodes 5 and 906 are the first and the last title.
  await page.evaluate(() => import('./state.js').then(({ reveal }) => [5, 906].forEach((node) => reveal(node))));
  await expect(selectedRow(page)).toHaveId('node-906');
});

test.describe('the menu of a row', () => {
  test.use({ hasTouch: true, permissions: ['clipboard-read', 'clipboard-write'] });

  test('opens by mouse, keys and a long press, and does what it says', async ({ page, host }) => {
    const tea = '<item id="1"><name>Tea &amp; milk</name></item>';
    await openLink(page, host, `<shop>${tea}<item id="2"><name>Tea cake</name></item><till/></shop>`);
    const choose = (name) => page.getByRole('menuitem', { name }).click();
    const expectCopied = (text) => expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toEqual(text);

    await row(page, 'id="1"').click();
    await page.keyboard.press('Control+c');
    await expectCopied(tea);
    await page.keyboard.press('Shift+F10');
    await expectAccessible(page);
    await choose('Expand subtree');
    await pressAndExpect(page, 'ArrowDown', '<name>');
    await page.keyboard.press('ContextMenu');
    await choose('Copy value');
    await expectCopied('Tea & milk');

    await row(page, 'id="2"').click({ button: 'right' });
    await choose('Search here');
    await page.keyboard.type('tea\n');
    await expect(page.locator('.search-status')).toHaveText('1 of 1 hit');

    const devtools = await page.context().newCDPSession(page);
    const { x, y } = await row(page, 'id="2"').boundingBox();
    await devtools.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x: x + 60, y: y + 5 }] });
    await expect(page.getByRole('menu')).toBeVisible();
    await devtools.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    await choose('Copy link');
    await expectCopied(expect.stringMatching(/url=.*node=6/));
    await page.goto(await page.evaluate(() => navigator.clipboard.readText()));
    await expectLoaded(page);
    await selectedRow(page).click({ button: 'right' });
    await choose('Show in source');
    await expect(page.getByRole('tabpanel', { name: 'Source' })).toContainText('Tea cake');
    await page.getByRole('tab', { name: 'Tree' }).click();
    await selectedRow(page).click({ button: 'right' });
    await choose('Table of these');
    await expect(page.getByRole('gridcell', { name: /^Tea/ })).toHaveText(['Tea & milk', 'Tea cake']);
  });
});
