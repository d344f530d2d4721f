// The main roads in real Firefox, over WebDriver BiDi.

import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

import puppeteer from 'puppeteer-core';

import { programPath } from './support/browser.js';
import { expect, test as base } from './support/index.js';
import { testMainRoads } from './support/roads.js';

const test = base.extend({
  folder: [({}, use, { project }) => use(path.join(project.outputDir, 'firefox')), { scope: 'worker' }],

  firefox: [
    async ({ folder }, use) => {
      mkdirSync(folder, { recursive: true });
      const firefox = await puppeteer.launch({
        browser: 'firefox',
        executablePath: programPath('firefox'),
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
    const page = await firefox.newPage();
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.message));
    await use({
      goto: (url) => page.goto(url),
      evaluate: (script, ...args) => page.evaluate(`(${script})(...${JSON.stringify(args)})`),
      click: (selector) => page.click(selector),
      press: async (selector, key) => (await page.$(selector)).press(key),
      fill: (selector, text) => page.locator(selector).fill(text),
      choose: async (file) => (await page.$('input[type=file]')).uploadFile(file),
    });
    await page.close();
    expect(errors).toEqual([]);
  },
});

test.describe('in Firefox', () => testMainRoads(test, { storage: true }));

test('a stream is saved as a download', async ({ tab, baseURL, folder }) => {
  await tab.goto(baseURL);
  await tab.evaluate(`() => import('./engine/index.js').then(({ saveStream }) =>
    saveStream('saved.bin', 'application/octet-stream', async (write) => {
      for (let i = 0; i < 20; i++) await write(new Uint8Array(1 << 20).fill(i));
    }))`);
  const file = path.join(folder, 'saved.bin');
  const expected = Buffer.concat(Array.from({ length: 20 }, (_, i) => Buffer.alloc(1 << 20, i)));
  await expect.poll(() => existsSync(file) && readFileSync(file).equals(expected)).toBe(true);
});
