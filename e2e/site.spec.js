// What `copse site` writes, on a host that knows nothing of Copse.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

import { catalog, copse, expect, rowWith, test } from './support/index.js';

test('a site under a sub-path lists its documents, and opens them and the large sample', async ({ page, host }, info) => {
  const file = info.outputPath('books & más #1.xml');
  writeFileSync(file, catalog(3));
  const folder = info.outputPath('site');
  copse(['site', folder, file]);
  for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
    const name = path.join(entry.parentPath, entry.name);
    if (entry.isFile()) host.serve(`course/week 1/${path.relative(folder, name)}`, readFileSync(name));
  }
  const home = `${host.origin}/course/week 1/`;

  await page.goto(home);
  await page.getByRole('button', { name: 'books & más #1' }).click();
  await expect(rowWith(page, '<book ')).toHaveCount(3);
  await page.reload();
  await expect(rowWith(page, '<book ')).toHaveCount(3);

  await page.goto(home);
  const licenses = await page.getByRole('link', { name: 'Licences' }).getAttribute('href');
  expect(readFileSync(path.join(folder, licenses), 'utf8')).toContain('The Go Authors');
  await page.getByRole('button', { name: 'Go syntax trees' }).click();
  await expect(rowWith(page, 'path="archive/tar"')).toBeVisible();
  expect(host.requests.filter(({ name }) => !name.startsWith('course/week 1/'))).toEqual([]);
});
