// The main roads through the page, for the browsers that Playwright cannot drive: it needs its own builds of them.

import { writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

import { correctly } from './host.js';
import { catalog, expect, packBlob } from './index.js';

/**
 * The little that a road needs of a browser. Selectors are CSS.
 * @typedef {object} Tab
 * @property {(url: string) => Promise<unknown>} goto
 * @property {(script: Function | string, ...args: unknown[]) => Promise<any>} evaluate calls a function in the page
 * @property {(selector: string) => Promise<unknown>} click
 * @property {(selector: string, key: 'End' | 'ArrowRight' | 'Enter') => Promise<unknown>} press
 * @property {(selector: string, text: string) => Promise<unknown>} fill replaces a field's text
 * @property {(file: string) => Promise<unknown>} choose gives a file to the file chooser
 */

/** More than the megabyte that is packed first and shown as a preview. */
const BOOKS = 12_000;
const ROWS = '[role=tree]:not([aria-busy=true]) [role=treeitem]';
const RECENT = '.recent button';

/**
 * Returns a polling assertion on the text of the elements that match selector. An alert fails it at once.
 * @param {Tab} tab
 * @param {string} selector
 */
export function expectText(tab, selector) {
  const read = (...selectors) => selectors.map((each) => Array.from(document.querySelectorAll(each), (found) => found.textContent).join('\n'));
  return expect.poll(async () => {
    const [text, alert] = await tab.evaluate(read, selector, '[role=alert]');
    if (alert) throw new Error(`The page says: ${alert}`);
    return text;
  });
}

/** @param {Tab} tab */
async function browse(tab) {
  await expectText(tab, ROWS).toContain('id="b0"');
  await tab.press('[role=tree]', 'End');
  await expectText(tab, ROWS).toContain(`id="b${BOOKS - 1}"`);
  await tab.press('[role=tree]', 'ArrowRight');
  await expectText(tab, ROWS).toContain(`Title ${BOOKS - 1}`);
}

/**
 * Declares a test for each road.
 * @param {import('@playwright/test').TestType} test one with the fixture `tab`, a Tab
 * @param {{storage: boolean, keeps?: boolean}} browser whether it has origin-private storage, and can write there
 */
export function testMainRoads(test, { storage, keeps = storage }) {
  test(`a dropped file is browsed and searched${keeps ? ', and reopens from storage' : ''}`, async ({ tab, baseURL }) => {
    await tab.goto(baseURL);
    const hasStorage = async () => Boolean(await navigator.storage?.getDirectory?.().catch(() => false));
    expect(await tab.evaluate(hasStorage), 'origin-private storage').toBe(storage);
    await tab.evaluate((xml) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([xml], 'books.xml'));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, catalog(BOOKS));
    await browse(tab);
    await expect.poll(() => tab.evaluate(() => document.querySelector('[role=tree]').ariaBusy)).toBe('false');

    await tab.fill('input[type=search]', 'Title 7777');
    await tab.press('input[type=search]', 'Enter');
    await expectText(tab, '#hits [role=option]').toContain('Title 7777');

    await tab.click('#tab-source');
    await expectText(tab, '.source-row').toContain('<book id="b');
    await tab.press('[aria-label="Source text"]', 'End');
    await expectText(tab, '.source-row[aria-selected=true]').toContain('</catalog>');
    await tab.click('#tab-tree');
    if (!keeps) return;

    await tab.goto(baseURL);
    await expectText(tab, RECENT).toContain('books.xml');
    await tab.click(RECENT);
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

  test('the Clusters view draws a chosen file, and follows m', async ({ tab, baseURL }, testInfo) => {
    const file = testInfo.outputPath('small.xml');
    writeFileSync(file, '<a><b><c/><c/><c/></b><b><c/><c/><c/></b></a>');
    await tab.goto(baseURL);
    await tab.choose(file);
    await expectText(tab, ROWS).toContain('<b>');
    await tab.click('#tab-clusters');

    const count = (selector) => expect.poll(() => tab.evaluate((each) => document.querySelectorAll(each).length, selector));
    await count('[data-node][data-cluster]').toBe(10);
    await count('[data-node][data-port]').toBeGreaterThan(1);
    await tab.fill('#view-clusters input[type=number]', '50');
    await count('[data-node][data-port]').toBeLessThanOrEqual(1);
  });
}
