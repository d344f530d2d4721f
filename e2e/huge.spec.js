// Documents that are very wide, very deep, or have very many attributes.

import { expect, rows, test } from './support/index.js';
import { firstPosition, openLink, pressAndExpect, row, scrollTo, selectedRow } from './support/tree.js';

test('reaches any of 10 million children by the scrollbar, and still moves row by row', async ({ page, host }) => {
  await openLink(page, host, `<r>${'<a/>'.repeat(9_999_999)}<z><end/></z></r>`);
  await expect(rows(page).nth(1)).toHaveAttribute('aria-setsize', '10000000');
  expect(await rows(page).count()).toBeLessThan(40);

  await scrollTo(page, 0.75);
  await expect.poll(() => firstPosition(page)).toBeGreaterThan(7_499_900);
  const there = await firstPosition(page);
  expect(there).toBeLessThan(7_500_100);

  await rows(page).nth(5).click();
  await page.mouse.wheel(0, 3 * 24);
  await expect.poll(() => firstPosition(page)).toBe(there + 3);
  await page.mouse.wheel(0, -24);
  await expect.poll(() => firstPosition(page)).toBe(there + 2);
  await page.keyboard.press('ArrowDown');
  await expect(selectedRow(page)).toHaveAttribute('aria-posinset', String(there + 6));

  await page.getByRole('button', { name: 'Expand all' }).click();
  await scrollTo(page, 1);
  await expect(row(page, '<end/>')).toBeInViewport({ ratio: 1 });
  await scrollTo(page, 0);
  await expect(rows(page).first()).toHaveText('<r>');
});

test('keeps nesting a million deep readable', async ({ page, host }) => {
  const depth = 1_000_000;
  await openLink(page, host, `${'<a>'.repeat(depth - 1)}<core>here</core>${'</a>'.repeat(depth - 1)}`, `&node=${depth}`);
  await expect(selectedRow(page)).toHaveAttribute('aria-level', String(depth));
  await expect(selectedRow(page).getByText('here')).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole('navigation', { name: 'Breadcrumb' })).toContainText('999,988 levels');
  expect(await page.getByRole('tree').evaluate((tree) => tree.scrollWidth - tree.clientWidth)).toBe(0);

  await page.keyboard.press('ArrowLeft');
  await expect(selectedRow(page)).toHaveAttribute('aria-level', String(depth - 1));
  await scrollTo(page, 0.5);
  await expect(rows(page).first()).toHaveAttribute('aria-level', /^(4999|5000)\d\d$/);
});

test('gives most of 100,000 attributes rows of their own', async ({ page, host }) => {
  const attributes = Array.from({ length: 100_000 }, (_, i) => ` k${i}="v${i}"`).join('');
  await openLink(page, host, `<r${attributes}><child/></r>`);
  await expect(rows(page).first()).toContainText('k23="v23">');
  await expect(rows(page).nth(1)).toHaveText('k24="v24"');
  await pressAndExpect(page, 'End', '<child/>');
  await pressAndExpect(page, 'ArrowUp', 'k99999="v99999"');
});
