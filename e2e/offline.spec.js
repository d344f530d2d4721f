// The service worker, and what the page sends.

import { createHash } from 'node:crypto';

import { correctly } from './support/host.js';
import { catalog, dropFile, expect, expectLoaded, goToLastRow, packBlob, rowWith, siteFiles, test } from './support/index.js';

test.use({ serviceWorkers: 'allow' });

let site;
test.beforeAll(() => (site = siteFiles()));

/** The files that are marked with their version: one loaded at once, and one that only a test loads. */
const MARKED = ['app.js', 'copse.js'];

/** Publishes the site under a sub-path, and returns its address. */
function publish(host, version) {
  const files = new Map(site);
  const release = { ...JSON.parse(files.get('offline.json')), version };
  for (const name of MARKED) {
    files.set(name, `${files.get(name)}\n(globalThis.versions ??= []).push('${version}');`);
    release.files[name] = `sha256-${createHash('sha256').update(files.get(name)).digest('base64')}`;
  }
  files.set('offline.json', JSON.stringify(release));
  for (const [name, content] of files) host.serve(`class/${name}`, content);
  return `${host.origin}/class/`;
}

const unplug = (host) => (host.respond = (request, response) => response.destroy());

async function expectStored(page, version) {
  const controller = () => page.evaluate(() => navigator.serviceWorker.controller?.scriptURL ?? '');
  await expect.poll(controller).toContain(`version=${version}`);
}

/** Returns the versions of the marked files that a tab runs. */
function versionsIn(page) {
  return page.evaluate(() => import('./copse.js').then(() => window.versions));
}

test('after one visit the page, its sample and a dropped file work with no network', async ({ page, host }) => {
  await page.goto(publish(host, 'one'));
  await expectStored(page, 'one');
  // This host does not compress, so the engines are stored from their .gz files. The page has only tried the others.
  expect(host.requests.filter(({ name }) => name === 'class/wasm/viewer.wasm')).toHaveLength(1);
  expect(host.requests.filter(({ name }) => name === 'class/wasm/lesson.wasm')).toHaveLength(0);
  unplug(host);

  await page.goto(`${host.origin}/class/?url=samples/catalog.xml`);
  await expect(rowWith(page, '<catalog')).toBeVisible();
  await dropFile(page, 'mine.xml', '<mine><offline/></mine>');
  await expect(rowWith(page, '<offline')).toBeVisible();
  await page.getByRole('tab', { name: 'Clusters' }).click();
  await expect(page.locator('[data-node][data-cluster]').first()).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('a new version replaces the old, and no tab runs files of both', async ({ page, context, host }) => {
  host.respond = (request, response, file) => correctly(request, response.setHeader('Cache-Control', 'max-age=600'), file);
  const address = publish(host, 'one');
  await page.goto(address);
  await expectStored(page, 'one');

  publish(host, 'two');
  const newer = await context.newPage();
  await newer.goto(`${address}?view=tree#place`);
  expect(await versionsIn(newer)).toEqual(['two', 'two']);
  const newestInstalled = async () => {
    const registration = await navigator.serviceWorker.getRegistration();
    return (registration?.waiting ?? registration?.active)?.scriptURL ?? '';
  };
  await expect.poll(() => newer.evaluate(newestInstalled)).toContain('version=two');
  expect(await versionsIn(page)).toEqual(['one', 'one']);

  await Promise.all([page.close(), newer.close()]);
  unplug(host);
  const later = await context.newPage();
  // The browser takes a moment to put the new worker in the place of the old.
  await expect(async () => {
    await later.goto('about:blank');
    await later.goto(address);
    expect(await versionsIn(later)).toEqual(['two', 'two']);
  }).toPass();
  await expectStored(later, 'two');
  await expect.poll(() => later.evaluate(() => caches.keys())).toEqual([expect.stringMatching(/ two$/)]);
});

test('a version that is only half uploaded is not stored', async ({ page, host }) => {
  const address = publish(host, 'one');
  host.serve('class/copse.js', '// of another version');
  await page.addInitScript(() => {
    const register = navigator.serviceWorker.register.bind(navigator.serviceWorker);
    window.installed = new Promise((resolve) => {
      navigator.serviceWorker.register = async (script) => {
        const { installing } = await register(script);
        installing.onstatechange = () => resolve(installing.state);
      };
    });
  });
  await page.goto(address);
  expect(await page.evaluate(() => window.installed)).toBe('redundant');
  expect(await page.evaluate(() => caches.match('app.js').then(Boolean))).toBe(false);
});

test.describe('another site at the same address gets its own files', () => {
  const VISITS = {
    'on its front page': { path: '', unknown: 404 },
    'on an inner page': { path: 'dashboard.html', unknown: 404 },
    'though it answers 500 for what it lacks': { path: '', unknown: 500 },
  };
  for (const [visit, { path, unknown }] of Object.entries(VISITS)) {
    test(visit, async ({ page, host }) => {
      const address = publish(host, 'one');
      await page.goto(address);
      await expectStored(page, 'one');

      const html = '<!doctype html><link rel="stylesheet" href="style.css"><script src="app.js"></script><p>Hello';
      const other = { [path]: html, 'app.js': 'document.title = "Other"', 'style.css': 'p { order: 7 }' };
      host.serve('class/dashboard.html', '');
      host.respond = (request, response) => {
        const file = other[request.url.slice('/class/'.length)];
        response.writeHead(file ? 200 : unknown).end(file);
      };
      await page.goto(address + path);
      await expect(page).toHaveTitle('Other');
      await expect(page.getByText('Hello')).toHaveCSS('order', '7');
      await expect.poll(() => page.evaluate(() => navigator.serviceWorker.getRegistration().then(Boolean))).toBe(false);
    });
  }
});

test('a page beside Copse gets none of its stored files, even from a worker that was stopped', async ({ page, context, host }) => {
  await page.goto(publish(host, 'one'));
  await expectStored(page, 'one');
  await page.goto(host.serve('class/notes.html', '<!doctype html>'));
  host.serve('class/app.js', 'newer');
  const fetchApp = () => page.evaluate(async () => (await fetch('app.js')).text());
  expect(await fetchApp()).toBe('newer');

  const devtools = await context.newCDPSession(page);
  await devtools.send('ServiceWorker.enable');
  await devtools.send('ServiceWorker.stopAllWorkers');
  expect(await fetchApp()).toBe('newer');
});

test('storing the page waits for the first rows, and the service worker leaves documents alone', async ({ page, host }) => {
  const address = `${publish(host, 'one')}?url=${host.serve('class/books.copse', packBlob(catalog(20_000)))}`;
  await page.goto(address);
  await expectStored(page, 'one');
  const names = host.requests.map(({ name }) => name);
  expect(names.lastIndexOf('class/books.copse')).toBeLessThan(names.indexOf('class/sw.js'));

  const answered = new Map();
  page.on('response', (response) => answered.set(response.url(), answered.get(response.url()) || response.fromServiceWorker()));
  await page.reload();
  await expectLoaded(page);
  await goToLastRow(page);
  await expect(rowWith(page, 'id="b19999"')).toBeVisible();
  await page.goto(`${host.origin}/class/?url=${host.serve('class/books.xml', catalog(3))}`);
  await expectLoaded(page);
  const byWorker = ['app.js', 'books.copse', 'books.xml'].map((name) => answered.get(`${host.origin}/class/${name}`));
  expect(byWorker).toEqual([true, false, false]);
});

test('a dropped file causes no request but plain ones for files of the page', async ({ page, context, baseURL }) => {
  const requests = [];
  context.on('request', (request) => requests.push(request));
  page.on('websocket', (socket) => requests.push(socket));
  await page.goto('./');
  await dropFile(page, 'secret.xml', catalog(50).replace('<catalog>', '<!DOCTYPE catalog SYSTEM "secret.dtd"><catalog>'));
  await rowWith(page, 'id="b3"').click();
  await page.getByRole('searchbox').fill('secret');
  for (const name of ['Clusters', 'Overview', 'Statistics', 'Tree']) await page.getByRole('tab', { name }).click();
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));

  const { version } = JSON.parse(site.get('offline.json'));
  const own = new Set(['', `sw.js?version=${version}`, ...site.keys()].map((name) => baseURL + name));
  expect(requests.map((request) => request.url()).filter((url) => !own.has(url))).toEqual([]);
  expect(requests.filter((request) => request.method() !== 'GET' || request.postData())).toEqual([]);
  expect(JSON.stringify(requests.map((request) => request.headers()))).not.toContain('secret');
});
