// How the engines get from a static host into the browser.

import { QUIET_FLAGS, testingOptions } from './support/browser.js';
import { correctly } from './support/host.js';
import { catalog, dropFile, expect, expectLoaded, goToLastRow, packBlob, rowWith, siteFiles, test } from './support/index.js';

// Here, and only here, the browser optimises the engines when it would for a user.
test.use({ launchOptions: { ...testingOptions(), args: QUIET_FLAGS } });

let site;
test.beforeAll(() => (site = siteFiles()));

/** Publishes the site, and follows a link to a blob. Returns the requests for engines. */
async function openLinkOn(host, page) {
  for (const [name, content] of site) host.serve(name, content);
  await page.goto(`${host.origin}/?url=${host.serve('books.copse', packBlob(catalog(3)))}`);
  await expect(rowWith(page, 'id="b2"')).toBeVisible();
  return host.requests.map(({ name }) => name).filter((name) => name.includes('.wasm'));
}

const encoded = (response) => response.setHeader('Content-Encoding', 'gzip');
const isEngine = (request) => request.url.endsWith('.wasm');
const isGzip = (request) => request.url.endsWith('.gz');

test('a host that does not compress sends the .gz files, whose engines pack, browse and search', async ({ page, host }) => {
  // The uncompressed engine never ends, so only its .gz can be what runs.
  host.respond = (request, response, file) => (isEngine(request) ? response.write(file.subarray(0, 2000)) : correctly(request, response, file));
  expect(await openLinkOn(host, page)).toEqual(['wasm/viewer.wasm', 'wasm/viewer.wasm.gz']);

  // Enough for the busy loops to be optimised while they run.
  await dropFile(page, 'books.xml', catalog(60_000));
  await expect(rowWith(page, 'id="b3"')).toBeVisible();
  await expectLoaded(page);
  await goToLastRow(page);
  await expect(rowWith(page, 'id="b59999"')).toBeVisible();
  await page.getByRole('searchbox').fill('//book[title = "Title 54321"]/@id');
  await page.keyboard.press('Enter');
  await expect(page.locator('#hits').getByRole('option')).toHaveText([/b54321/]);
});

const HOSTS = {
  'compresses the engine': {
    respond: (request, response, file) => (isEngine(request) ? encoded(response).end(site.get('wasm/viewer.wasm.gz')) : correctly(request, response, file)),
    asked: ['.wasm'],
  },
  'labels a .gz as encoded': {
    respond: (request, response, file) => correctly(request, isGzip(request) ? encoded(response) : response, file),
    asked: ['.wasm', '.wasm.gz'],
  },
  'sends a web page in place of a .gz': {
    respond: (request, response, file) => correctly(request, response, isGzip(request) ? site.get('index.html') : file),
    asked: ['.wasm', '.wasm.gz', '.wasm'],
  },
};
for (const [behaviour, { respond, asked }] of Object.entries(HOSTS)) {
  test(`a link opens from a host that ${behaviour}`, async ({ page, host }) => {
    host.respond = respond;
    expect(await openLinkOn(host, page)).toEqual(asked.map((ending) => `wasm/viewer${ending}`));
  });
}
