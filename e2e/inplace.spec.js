// A plain file, read where it lies.

import { readFileSync, rmSync, writeFileSync } from 'node:fs';

import { catalog, expect, expectLoaded, goToLastRow, openXML, packBlob, rowWith, test } from './support/index.js';

const XML = catalog(30_000);

function refuseStorage(page) {
  return page.addInitScript(() => {
    navigator.storage.getDirectory = () => Promise.reject(new DOMException('Refused.', 'SecurityError'));
  });
}

/** Opens a file and returns its blob, as Save would get it. */
async function blobOf(page, xml) {
  const base64 = await page.evaluate(async (xml) => {
    const session = await (await import('./engine/index.js')).openDocument(new Blob([xml]));
    if (!session.info.fileBytes) throw new Error('It is not read in place.');
    return (await (await session.blob()).bytes()).toBase64();
  }, xml);
  return Buffer.from(base64, 'base64');
}

test('it is browsed and searched with no storage', async ({ page }) => {
  await refuseStorage(page);
  await openXML(page, XML);
  await expect(page.getByText(/ MB file$/)).toBeVisible();
  await goToLastRow(page);
  await expect(rowWith(page, 'id="b29999"')).toBeVisible();
  await page.getByRole('searchbox').fill('Title 2345');
  await page.keyboard.press('Enter');
  await expect(page.getByText('1 of 11 hits')).toBeVisible();
});

test("its blob is the command line's, with storage or without and on any number of cores", async ({ page }) => {
  // It is large enough to be shared among helpers, and the comments make some of their guesses wrong.
  const xml = XML.replaceAll(/<book id="b\d+000"/g, (tag) => `<!-- ${'<book></book>'.repeat(13_000)} -->${tag}`);
  expect(xml.length).toBeGreaterThan(8 << 20);
  const want = packBlob(xml);
  await page.goto('./');
  expect((await blobOf(page, xml)).equals(want)).toBe(true);

  await refuseStorage(page);
  await page.addInitScript(() => Object.defineProperty(navigator, 'hardwareConcurrency', { value: 5 }));
  await page.goto('./');
  expect((await blobOf(page, xml)).equals(want)).toBe(true);
});

test('the start of a large file is shown from the file itself while the rest is read', async ({ page }) => {
  await page.goto('./');
  const [preview, whole] = await page.evaluate(async () => {
    const rows = new Blob([`<row>${'word '.repeat(200)}</row>\n`.repeat(1000)]);
    const describe = async (session) => {
      const [{ text }] = await session.call('values', { nodes: [3] });
      return { complete: session.complete, nodes: session.info.nodes, inPlace: session.info.fileBytes > 0, text: text.slice(0, 9) };
    };
    const first = Promise.withResolvers();
    const onPreview = (session) => first.resolve(describe(session));
    const session = await (await import('./engine/index.js')).openDocument(new Blob(['<all>', ...Array(135).fill(rows), '</all>']), { onPreview, remember: false });
    return [await first.promise, await describe(session)];
  });
  expect(whole).toEqual({ complete: true, nodes: 270_002, inPlace: true, text: 'word word' });
  expect(preview).toMatchObject({ complete: false, inPlace: true, text: 'word word' });
  expect(preview.nodes).toBeLessThan(3000);
});

test('a file that turns out not to be readable in place is packed', async ({ page }) => {
  await openXML(page, `${XML}<!DOCTYPE more [<!ENTITY e "the end">]><more>&e;</more>`);
  await expect(page.getByText(/B packed$/)).toBeVisible();
  await goToLastRow(page);
  await expect(rowWith(page, '<more>the end')).toBeVisible();
});

for (const [fate, befall] of Object.entries({
  changes: (path) => writeFileSync(path, readFileSync(path, 'utf8').replaceAll('id="b', 'id="X')),
  vanishes: (path) => rmSync(path),
})) {
  test(`a file that ${fate} is said to have`, async ({ page }, info) => {
    const path = info.outputPath('books.xml');
    writeFileSync(path, XML);
    await page.goto('./');
    await page.locator('input[type=file]').first().setInputFiles(path);
    await expectLoaded(page);
    await expect(rowWith(page, 'id="b0"')).toBeVisible();
    befall(path);
    await goToLastRow(page);
    await expect(page.getByRole('alert').first()).toContainText('changed');
    await expect(rowWith(page, 'id="X')).toHaveCount(0);
  });
}
