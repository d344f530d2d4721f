// ?url=, against hosts that are good, odd and broken.

import { gzipSync } from 'node:zlib';

import { correctly, linger, rangeOf } from './support/host.js';
import { catalog, expect, expectLoaded, goToLastRow, packBlob, rowWith, test } from './support/index.js';

const BOOKS = 40_000;
const LAST_BOOK = `id="b${BOOKS - 1}"`;

let xml, blob;
test.beforeAll(() => {
  xml = catalog(BOOKS);
  blob = packBlob(xml);
});

const visit = (page, url) => page.goto(`./?url=${encodeURIComponent(url)}`);

async function openBlob(page, host) {
  await visit(page, host.serve('books.copse', blob));
  await expect(rowWith(page, 'id="b0"')).toBeVisible();
  await expectLoaded(page);
}

async function expectBothEnds(page) {
  await expect(rowWith(page, 'id="b0"')).toBeVisible();
  await expectLoaded(page);
  await goToLastRow(page);
  await expect(rowWith(page, LAST_BOOK)).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
}

test('the first rows take a few plain ranges and a small part of the blob', async ({ page, host }) => {
  await openBlob(page, host);
  expect(host.requests.length).toBeLessThanOrEqual(4);
  expect(host.requests.reduce((sum, { bytes }) => sum + bytes, 0)).toBeLessThan(blob.length / 3);

  await expectBothEnds(page);
  for (const { method, range } of host.requests) expect(`${method} ${range}`).toMatch(/^GET bytes=\d+-\d+$/);
});

test('the header and the skeleton are fetched while the engine downloads', async ({ page, host }) => {
  const held = [];
  await page.route('**/viewer.wasm', (route) => held.push(route));
  await page.goto(`./?url=${host.serve('books.copse', blob)}`, { waitUntil: 'commit' });
  await expect.poll(() => [held.length, host.requests.length]).toEqual([1, 2]);
  await held[0].continue();
  await expectLoaded(page);
});

test('the engine that a link waits for is under 2 MB gzipped', async ({ request }) => {
  const engine = await request.get('wasm/viewer.wasm', { failOnStatusCode: true });
  expect(gzipSync(await engine.body()).length).toBeLessThan(2_000_000);
});

test('values that lie far apart are fetched in parallel', async ({ page, host }) => {
  const shelves = Array.from({ length: 5 }, (_, i) => `<shelf name="s${i}">${catalog(9000, `${i}`)}</shelf>`);
  // After the head and the tail, this host answers nothing until it has three requests at once.
  const waiting = [];
  host.respond = (...exchange) => {
    waiting.push(exchange);
    if (host.requests.length > 2 && host.requests.length < 5) return;
    for (const ready of waiting.splice(0)) correctly(...ready);
  };
  await visit(page, host.serve('library.copse', packBlob(`<library>${shelves.join('')}</library>`)));
  await expect(rowWith(page, /name="s\d"/)).toHaveCount(5);
  const ranges = host.requests.map(({ range }) => range);
  expect(ranges, 'none stalled and was repeated').toEqual([...new Set(ranges)]);
});

test.describe('a blob opens from a host that', () => {
  const QUIRKS = {
    'ignores Range': (request, response, file) => response.end(file),

    'stops honouring Range': (request, response, file) =>
      rangeOf(request)?.[0] === 0 ? correctly(request, response, file) : response.end(file),

    'gzips the file before taking a range of it': (request, response, file) => {
      response.setHeader('Content-Encoding', 'gzip');
      correctly(request, response, gzipSync(file));
    },
  };
  for (const [quirk, respond] of Object.entries(QUIRKS)) {
    test(quirk, async ({ page, host }) => {
      host.respond = respond;
      await visit(page, host.serve('books.copse', blob));
      await expectBothEnds(page);
    });
  }

  test('answers 416 to a range that passes the end', async ({ page, host }) => {
    host.respond = (request, response, file) =>
      rangeOf(request)?.[1] > file.length ? response.writeHead(416).end() : correctly(request, response, file);
    await visit(page, host.serve('small.copse', packBlob(catalog(3))));
    await expect(rowWith(page, 'id="b2"')).toBeVisible();

    await visit(page, host.serve('books.copse', blob));
    await expectBothEnds(page);
  });

  test('fails twice for every time that it works', async ({ page, host }) => {
    const tries = new Map();
    host.respond = (request, response, file) => {
      const attempt = (tries.get(request.headers.range) ?? 0) + 1;
      tries.set(request.headers.range, attempt);
      if (attempt === 1) response.writeHead(503).end();
      else if (attempt === 2) response.writeHead(206, { 'Content-Length': 999 }).write('cut', () => response.destroy());
      else correctly(request, response, file);
    };
    await openBlob(page, host);
    expect(host.requests.every(({ range }) => range)).toBe(true);
  });
});

test.describe('the error names the cause when', () => {
  test('the file is missing', async ({ page, host }) => {
    await visit(page, `${host.origin}/gone.copse`);
    await expect(page.getByRole('alert')).toContainText('has no file /gone.copse (HTTP 404)');
    expect(host.requests).toHaveLength(1);
  });

  test('the address is not one', async ({ page }) => {
    await visit(page, 'file:///books.xml');
    await expect(page.getByRole('alert')).toContainText('is not a web address');
  });

  test('the host sends no CORS header, and Retry works once it does', async ({ page, host }) => {
    host.respond = (request, response, file) => {
      response.removeHeader('Access-Control-Allow-Origin');
      correctly(request, response, file);
    };
    await visit(page, host.serve('books.copse', blob));
    await expect(page.getByRole('alert')).toContainText('Access-Control-Allow-Origin: *');

    host.respond = correctly;
    await page.getByRole('button', { name: 'Retry' }).click();
    await expect(rowWith(page, 'id="b0"')).toBeVisible();
  });

  test('the host drops every connection', async ({ page, host }) => {
    host.respond = (request, response) => response.destroy();
    await visit(page, host.serve('books.copse', blob));
    await expect(page.getByRole('alert')).toContainText(/The connection to .* failed/);
  });

  test('a web page comes in place of the blob', async ({ page, host }) => {
    await visit(page, host.serve('books.copse', '<!DOCTYPE html><title>Sign in</title><p>Please sign in.'));
    await expect(page.getByRole('alert')).toContainText('sent a web page in place of books.copse');
  });

  test('the upload was cut short', async ({ page, host }) => {
    await visit(page, host.serve('books.copse', blob.subarray(0, blob.length / 2)));
    await expect(page.getByRole('alert')).toContainText('cut short');
  });

  for (const [size, books] of Object.entries({ larger: BOOKS + 9000, smaller: 5000 })) {
    test(`a ${size} file takes the place of the open one`, async ({ page, host }) => {
      await openBlob(page, host);
      host.serve('books.copse', packBlob(catalog(books, 'revised')));
      await goToLastRow(page);
      await expect(page.getByRole('alert')).toContainText('has changed since it was opened');
    });
  }
});

test.describe('Retry goes on from the same place after', () => {
  async function expectRecovery(page, host) {
    host.respond = correctly;
    await page.getByRole('button', { name: 'Retry' }).click();
    await expect(rowWith(page, LAST_BOOK)).toBeVisible();
    await expect(page.getByRole('alert')).toHaveCount(0);
  }

  test('server errors', async ({ page, host }) => {
    await openBlob(page, host);
    host.respond = (request, response) => response.writeHead(502).end();
    await goToLastRow(page);
    await expect(page.getByRole('alert')).toContainText('HTTP 502');
    await expectRecovery(page, host);
  });

  test('a stall', async ({ page, host }) => {
    await page.clock.install();
    await openBlob(page, host);
    host.respond = (request, response) => response.writeHead(206, { 'Content-Length': 999 }).write('slow');
    await goToLastRow(page);
    await expect(async () => {
      await page.clock.fastForward(11_000);
      await expect(page.getByRole('alert')).toContainText('stopped responding', { timeout: 100 });
    }).toPass({ intervals: [0] });
    await expectRecovery(page, host);
  });
});

test.describe('XML at an address', () => {
  test('opens if it is compressed', async ({ page, host }) => {
    await visit(page, host.serve('books.xml.gz', gzipSync(xml)));
    await expectBothEnds(page);
  });

  test('shows its first rows and its progress while the rest downloads', async ({ page, host }) => {
    const middle = xml.indexOf('<book id="b20000"');
    let finish;
    host.respond = (request, response, file) => (finish = linger(response, file.subarray(0, middle)));
    await visit(page, host.serve('books.xml', xml));
    await expect(rowWith(page, 'id="b0"')).toBeVisible();
    await expect(page.getByRole('tree')).toHaveAttribute('aria-busy', 'true');
    await expect(page.getByRole('progressbar')).toBeVisible();
    finish(xml.slice(middle));
    await expectBothEnds(page);
  });

  /** Returns a responder that breaks off the whole file halfway, and dates each reply as told. */
  const breaking = (date) => (request, response, file) => {
    response.setHeader('Last-Modified', new Date(date(request)).toUTCString());
    if (rangeOf(request)) return correctly(request, response, file);
    response.writeHead(200, { 'Content-Length': file.length }).write(file.subarray(0, file.length / 2));
    return response.socket.end();
  };

  test('resumes where its download broke', async ({ page, host }) => {
    host.respond = breaking(() => 0);
    await visit(page, host.serve('books.xml', xml));
    await expectBothEnds(page);
    await expect(page.getByRole('button', { name: /warning/ })).toHaveCount(0);
  });

  test('is neither joined to a newer file nor taken for a cut-off one', async ({ page, host }) => {
    host.respond = breaking((request) => (rangeOf(request) ? 9000 : 0));
    await visit(page, host.serve('books.xml', xml));
    await expect(page.getByRole('alert')).toContainText(/The connection to .* failed/);

    host.respond = correctly;
    await page.getByRole('button', { name: 'Retry' }).click();
    await expect(rowWith(page, 'id="b0"')).toBeVisible();
  });
});
