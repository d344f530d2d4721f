// Browser storage and downloads, and what a failure leaves in them.

import { readFileSync } from 'node:fs';

import { linger } from './support/host.js';
import { catalog, dropFile, expect, expectLoaded, goToLastRow, openXML, packBlob, rows, rowWith, test } from './support/index.js';
import { endWorkers } from './support/workers.js';

const recent = (page, name) => page.getByRole('button', { name: new RegExp(`^${name}`) });

/** Returns the extensions of all the files in origin-private storage. */
function storedFiles(page) {
  return page.evaluate(async () => {
    const found = [];
    for await (const folder of (await navigator.storage.getDirectory()).values()) {
      for await (const name of folder.keys()) found.push(name.split('.').pop());
    }
    return found.sort();
  });
}

const ONE_DOCUMENT = ['copse', 'json'];

/** Starts to open a document whose second half never comes, and waits for its preview. */
async function openEndless(page, host) {
  host.respond = (request, response, file) => linger(response, file);
  await page.goto(`./?url=${host.serve('endless.xml', catalog(20_000).replace('</catalog>', ''))}`);
  await expect(rowWith(page, 'id="b0"')).toBeVisible();
  expect(await storedFiles(page)).toEqual(['copse']);
}

test('a document is kept once, reopens without the packer, and can be removed', async ({ page }) => {
  await page.addInitScript(() => delete FileSystemFileHandle.prototype.createWritable); // as before Safari 26
  await openXML(page, catalog(50), 'books.xml');
  await openXML(page, catalog(50), 'same.xml');
  await expect.poll(() => storedFiles(page)).toEqual(ONE_DOCUMENT);

  await page.route('**/packer.wasm', (route) => route.abort());
  await page.goto('./');
  await recent(page, 'same.xml').click();
  await expect(rowWith(page, 'id="b7"')).toBeVisible();

  await page.goto('./');
  await page.getByRole('button', { name: 'Remove same.xml' }).click();
  await expect.poll(() => storedFiles(page)).toEqual([]);
});

test('a dropped blob is read in place', async ({ page }) => {
  await openXML(page, packBlob(catalog(50)), 'books.copse');
  await expect(rowWith(page, 'id="b7"')).toBeVisible();
  expect(await storedFiles(page)).toEqual([]);
});

test('two tabs read one document, which outlives its removal until both are done', async ({ page, context }) => {
  await openXML(page, catalog(20_000), 'books.xml');
  await expect.poll(() => storedFiles(page)).toEqual(ONE_DOCUMENT);
  const other = await context.newPage();
  await other.goto('./');
  await recent(other, 'books.xml').click();
  await expect(rowWith(other, 'id="b0"')).toBeVisible();

  await page.goto('./');
  await page.getByRole('button', { name: 'Remove books.xml' }).click();
  await expect.poll(() => storedFiles(page)).toEqual(['copse']);
  await goToLastRow(other);
  await expect(rowWith(other, 'id="b19999"')).toBeVisible();

  await other.close();
  await page.reload();
  await expect.poll(() => storedFiles(page)).toEqual([]);
});

test('a document opens when storage is refused', async ({ page }) => {
  await page.addInitScript(() => {
    navigator.storage.getDirectory = () => Promise.reject(new DOMException('Refused.', 'SecurityError'));
  });
  await openXML(page, catalog(50));
  await expect(rowWith(page, 'id="b7"')).toBeVisible();
});

test('a document opens when storage fills up as it is packed', async ({ page, context, baseURL }) => {
  const devtools = await context.newCDPSession(page);
  await page.goto('./');
  await devtools.send('Storage.overrideQuotaForOrigin', { origin: new URL(baseURL).origin, quotaSize: 100_000 });
  await openXML(page, catalog(20_000));
  await goToLastRow(page);
  await expect(rowWith(page, 'id="b19999"')).toBeVisible();
  await expect.poll(() => storedFiles(page)).toEqual([]);
});

test.describe('nothing is left in storage after', () => {
  test('bad input', async ({ page }) => {
    await page.goto('./');
    await dropFile(page, 'paper.xml', '%PDF-1.7\n');
    await expect(page.getByRole('alert')).toContainText('PDF');
    await expect.poll(() => storedFiles(page)).toEqual([]);
  });

  test('Cancel', async ({ page, host }) => {
    await openEndless(page, host);
    await page.getByRole('button', { name: 'Cancel' }).click();
    await expect(rows(page)).toHaveCount(0);
    await expect.poll(() => storedFiles(page)).toEqual([]);
    await expect(page.getByRole('alert')).toHaveCount(0);
  });

  test('a second drop during the first', async ({ page, host }) => {
    await openEndless(page, host);
    await dropFile(page, 'second.xml', '<second><winner/></second>');
    await expect(rowWith(page, 'winner')).toBeVisible();
    await expectLoaded(page);
    await expect.poll(() => storedFiles(page)).toEqual(ONE_DOCUMENT);
  });

  test('a tab closes while it packs, and not before', async ({ page, context, host }) => {
    await openEndless(page, host);
    const other = await context.newPage();
    await openXML(other, '<other/>');
    await expect.poll(() => storedFiles(other)).toEqual(['copse', ...ONE_DOCUMENT]);

    await page.close();
    await other.goto('./');
    await expect.poll(() => storedFiles(other)).toEqual(ONE_DOCUMENT);
  });

  test("the packer's worker dies", async ({ page, host }) => {
    await openEndless(page, host);
    await endWorkers(page, 'packer.js');
    await expect(page.getByRole('alert')).toContainText('stopped');
    await expect.poll(() => storedFiles(page)).toEqual([]);
  });
});

test('a stream is saved whole, or not at all', async ({ page }) => {
  const downloads = [];
  page.on('download', (download) => downloads.push(download));
  await page.goto('./');
  const save = (name, failure) =>
    page.evaluate(
      async ([name, failure]) => {
        const { saveStream } = await import('./engine/index.js');
        await saveStream(name, 'text/plain', async (write) => {
          for (let i = 0; i < 20; i++) await write(new Uint8Array(1 << 20).fill(i));
          if (failure) throw new Error(failure);
        });
      },
      [name, failure],
    );

  await expect(save('broken.txt', 'the job failed')).rejects.toThrow('the job failed');
  await save('whole.txt');
  await expect.poll(() => downloads.map((download) => download.suggestedFilename())).toEqual(['whole.txt']);
  const expected = Buffer.concat(Array.from({ length: 20 }, (_, i) => Buffer.alloc(1 << 20, i)));
  expect(readFileSync(await downloads[0].path()).equals(expected)).toBe(true);
});
