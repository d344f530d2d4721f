// The main roads in real Firefox, over WebDriver BiDi. Playwright can drive only its own build of Firefox.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';

import puppeteer from 'puppeteer-core';

import { firefoxPath } from './support/browser.js';
import { correctly } from './support/host.js';
import { catalog, expect, packBlob, test as base } from './support/index.js';

const BOOKS = 20_000;

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  folder: [({}, use, { project }) => use(path.join(project.outputDir, 'firefox')), { scope: 'worker' }],

  firefox: [
    async ({ folder }, use) => {
      mkdirSync(folder, { recursive: true });
      const firefox = await puppeteer.launch({
        browser: 'firefox',
        executablePath: firefoxPath(),
        defaultViewport: { width: 1280, height: 720 },
        extraPrefsFirefox: { 'browser.download.folderList': 2, 'browser.download.dir': folder },
        timeout: 0,
      });
      await use(firefox);
      await firefox.close();
    },
    { scope: 'worker' },
  ],

  tab: async ({ firefox }, use) => {
    const tab = await firefox.newPage();
    const errors = [];
    tab.on('pageerror', (error) => errors.push(error.message));
    await use(tab);
    await tab.close();
    expect(errors).toEqual([]);
  },
});

/** Returns a polling assertion on the text of the elements that match selector. */
function expectText(tab, selector) {
  return expect.poll(() => tab.$$eval(selector, (elements) => elements.map((element) => element.textContent).join('\n')));
}

async function browse(tab) {
  const wholeTree = '[role=tree]:not([aria-busy=true]) [role=treeitem]';
  await expectText(tab, wholeTree).toContain('id="b0"');
  await tab.focus('[role=tree]');
  await tab.keyboard.press('End');
  await expectText(tab, wholeTree).toContain(`id="b${BOOKS - 1}"`);
  await tab.keyboard.press('ArrowRight');
  await expectText(tab, wholeTree).toContain(`Title ${BOOKS - 1}`);
  await expectText(tab, '[role=alert]').toBe('');
}

test('a dropped file is browsed, and reopens from storage', async ({ tab, baseURL }) => {
  await tab.goto(baseURL);
  await tab.evaluate((xml) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([xml], 'books.xml'));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, catalog(BOOKS));
  await browse(tab);

  await tab.goto(baseURL);
  await tab.locator('button::-p-text(books.xml)').click();
  await browse(tab);
});

test('?url= reads a blob by ranges, and streams XML', async ({ tab, baseURL, host }) => {
  await tab.goto(`${baseURL}?url=${host.serve('books.copse', packBlob(catalog(BOOKS)))}`);
  await browse(tab);
  expect(host.requests.filter(({ method, range }) => method !== 'GET' || !range)).toEqual([]);

  await tab.goto(`${baseURL}?url=${host.serve('books.xml.gz', gzipSync(catalog(BOOKS)))}`);
  await browse(tab);
});

test('?url= reads a blob from a host that gzips it before taking a range', async ({ tab, baseURL, host }) => {
  host.respond = (request, response, file) => correctly(request, response.setHeader('Content-Encoding', 'gzip'), gzipSync(file));
  await tab.goto(`${baseURL}?url=${host.serve('books.copse', packBlob(catalog(BOOKS)))}`);
  await browse(tab);
});

test('the Clusters view draws a chosen file, and follows m', async ({ tab, baseURL, folder }) => {
  const file = path.join(folder, 'small.xml');
  writeFileSync(file, '<a><b><c/><c/><c/></b><b><c/><c/><c/></b></a>');
  await tab.goto(baseURL);
  await (await tab.$('input[type=file]')).uploadFile(file);
  await expectText(tab, '[role=treeitem]').toContain('<b>');
  await tab.click('#tab-clusters');

  const count = (selector) => expect.poll(() => tab.$$eval(selector, (nodes) => nodes.length));
  await count('[data-node][data-cluster]').toBe(10);
  await count('[data-node][data-port]').toBeGreaterThan(1);
  await tab.locator('::-p-aria(Cluster size m[role="spinbutton"])').fill('50');
  await count('[data-node][data-port]').toBeLessThanOrEqual(1);
});

test('a stream is saved as a download', async ({ tab, baseURL, folder }) => {
  await tab.goto(baseURL);
  await tab.evaluate(`import('./engine/index.js').then(({ saveStream }) =>
    saveStream('saved.bin', 'application/octet-stream', async (write) => {
      for (let i = 0; i < 20; i++) await write(new Uint8Array(1 << 20).fill(i));
    }))`);
  const file = path.join(folder, 'saved.bin');
  const expected = Buffer.concat(Array.from({ length: 20 }, (_, i) => Buffer.alloc(1 << 20, i)));
  await expect.poll(() => existsSync(file) && readFileSync(file).equals(expected)).toBe(true);
});
