import { readFileSync } from 'node:fs';

import { expect, expectAccessible, openXML, rowWith, test } from './support/index.js';

test('previews a file that is not UTF-8 in each encoding, and opens it in the one chosen', async ({ page }) => {
  await openXML(page, readFileSync(new URL('../cmd/copse/testdata/jobs/cp1251.xml', import.meta.url)));
  await page.getByRole('button', { name: 'Not UTF-8' }).click();
  const choices = page.getByRole('dialog').getByRole('listitem');
  await expect(choices.first()).toHaveText(/^Добро пожаловать.*windows-1251$/);
  await expectAccessible(page);
  await choices.filter({ hasText: 'KOI8-R' }).getByRole('button').click();

  // The wrong choice gives no warning, and can still be changed.
  await page.getByRole('button', { name: 'KOI8-R…' }).click();
  await choices.first().getByRole('button').click();
  await expect(rowWith(page, 'Дверь').first()).toBeVisible();
  await expect(page.getByRole('button', { name: /warning/ })).toHaveCount(0);
});
