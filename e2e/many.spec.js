// Folders, archives and several files, opened as one document.

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';

import { catalog, copse, dropFile, expect, expectAccessible, expectLoaded, rowWith, test, zip } from './support/index.js';

const FILES = {
  'a/b/books.xml': catalog(12_000), // larger than a preview
  'a/menu.json.gz': gzipSync('{"dish": "soup"}'),
  'a.b/wide.xml': Buffer.from('\ufeff<wide>é</wide>', 'utf16le'),
  'inner.zip': zip({ 'deep.xml': Buffer.from('<deep/>') }),
  'logo.png': Buffer.from('\x89PNG', 'latin1'),
  'wrong.xml': Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>\x93</a>', 'latin1'),
};

let folder;
test.beforeAll(({}, testInfo) => {
  folder = path.join(testInfo.project.outputDir, `many-${testInfo.workerIndex}`, 'papers');
  for (const [name, content] of Object.entries(FILES)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
});

/** Returns what a command that is run in the folder writes to ../NAME. */
function archive(name, command) {
  execFileSync('sh', ['-c', command.replace('OUT', `../${name}`)], { cwd: folder });
  return readFileSync(path.join(folder, '..', name));
}

/** Drops paths as the system does, which a script cannot. */
async function dropPaths(page, ...files) {
  const devtools = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await devtools.send('Input.dispatchDragEvent', { type, x: 50, y: 300, data: { items: [], files, dragOperationsMask: 1 } });
  }
}

test('a folder opens as one tree when it is dropped or chosen, and so do several files and all of a zip', async ({ page }) => {
  const switcher = page.getByRole('combobox', { name: 'Document' }).getByRole('option');
  const close = () => page.getByRole('button', { name: 'Close this document' }).click();
  await page.goto('./');
  await dropPaths(page, folder);
  await expectLoaded(page);
  await expect(switcher).toHaveText(['papers']);
  await expect(rowWith(page, 'logo.png')).toContainText('PNG image');
  await close();
  await page.getByRole('button', { name: /^papers [\d,]+ nodes/ }).click();
  await expect(rowWith(page, 'wrong.xml')).toBeVisible();
  await close();

  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Choose a folder' }).click();
  await (await chooser).setFiles(path.join(folder, 'a'));
  await expect(rowWith(page, 'menu.json.gz')).toBeVisible();
  await expectLoaded(page);
  await close();

  await dropPaths(page, path.join(folder, 'logo.png'), path.join(folder, 'wrong.xml'));
  await expectLoaded(page);
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Open as one' }).click();
  await expect(rowWith(page, 'logo.png')).toBeVisible();
  await expect(switcher).toHaveText(['logo.png and 1 more']);
  await expect(page.getByRole('alert')).toHaveCount(0);

  await dropFile(page, 'mixed.zip', zip({ 'one.xml': Buffer.from('<one/>'), 'two.json': Buffer.from('[2]') }));
  await page.getByRole('button', { name: 'Open all 2 files as one' }).click();
  await expect(rowWith(page, 'two.json')).toBeVisible();
});

test('the page makes the blob of an archive that the command does, and fetches the unpacker only for it', async ({ page }) => {
  const engines = [];
  page.on('request', (request) => request.url().endsWith('unpacker.wasm') && engines.push(request.url()));
  await page.route('**/offline.json', (route) => route.abort()); // which would fetch every engine
  await page.goto('./');

  /** @returns {Promise<string>} the blob's digest */
  const pack = (content, stream = false) =>
    page.evaluate(
      async ([base64, stream]) => {
        const { packFile } = await import('./pack/index.js');
        const file = new Blob([Uint8Array.fromBase64(base64)]);
        const { blob } = await packFile(stream ? { stream: file.stream(), size: 0 } : file, null, { all: true });
        return new Uint8Array(await crypto.subtle.digest('SHA-256', await blob.bytes())).toHex();
      },
      [content.toString('base64'), stream],
    );
  await pack(Buffer.from('<plain/>'));
  await pack(FILES['a/menu.json.gz']);
  expect(engines).toEqual([]);

  const tar = archive('all.tar.gz', 'tar -czf OUT .');
  for (const [name, content, stream] of [
    ['cut.tar.gz', tar.subarray(0, -200)],
    ['all.tar.bz2', archive('all.tar.bz2', 'tar -cf - . | bzip2 -1 >OUT'), true],
    ['all.7z', archive('all.7z', '7z a OUT .')],
    ['all.zip', archive('all.zip', 'zip -r OUT .')],
  ]) {
    const want = copse(['pack', '-', '-o', '-', ...(name.endsWith('zip') ? ['--all'] : [])], content);
    expect(await pack(content, stream), name).toBe(createHash('sha256').update(want).digest('hex'));
  }
  expect(engines).toHaveLength(1);

  const found = await page.evaluate(async () => {
    const { open } = await import('./copse.js');
    const doc = await open([new File(['<a>needle</a>'], 'a.xml'), new File(['["needle"]'], 'b.json')]);
    return Promise.all((await doc.search('needle')).map((node) => doc.value(node))).finally(() => doc.close());
  });
  expect(found).toEqual(['needle', 'needle']);
});
