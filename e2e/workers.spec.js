// The engine's workers: revival, jobs, and their ends.

import { catalog, copse, expect, goToLastRow, openXML, packBlob, rowWith, test } from './support/index.js';
import { endWorkers, workersOf } from './support/workers.js';

const VIEWER = 'engine/worker.js';

test("the viewer's worker is revived, and the user keeps their place", async ({ page }) => {
  await openXML(page, catalog(500));
  await goToLastRow(page);
  await expect(rowWith(page, 'id="b499"')).toHaveAttribute('aria-selected', 'true');

  await endWorkers(page, VIEWER);
  await page.keyboard.press('ArrowRight');
  await expect(rowWith(page, '<title>Title 499')).toBeVisible();
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('an engine that fails to download is fetched again by Retry', async ({ page, host }) => {
  await page.route('**/viewer.wasm', (route) => route.fulfill({ status: 503 }));
  await page.goto(`./?url=${host.serve('books.copse', packBlob(catalog(50)))}`);
  await expect(page.getByRole('alert')).toContainText('could not load its engine');

  await page.unrouteAll();
  await page.getByRole('button', { name: 'Retry' }).click();
  await expect(rowWith(page, 'id="b7"')).toBeVisible();
});

test('a job waits for its reader, lets calls pass, ends on abort or death, and leaves a warm worker', async ({ page, host }) => {
  const blob = packBlob(catalog(20_000));
  await page.goto('./?view=overview'); // The start screen would start workers of its own.
  const session = await page.evaluateHandle(
    async (url) => (await import('./engine/index.js')).openDocument({ url }),
    host.serve('books.copse', blob),
  );

  /** Starts a job whose output nobody reads, and resolves once it has some. */
  const startBlocked = () =>
    session.evaluateHandle((session) => {
      const controller = new AbortController();
      return new Promise((started) => {
        const onWrite = () => new Promise(() => started({ controller, outcome }));
        const outcome = session.job('exportSubtrees', { nodes: { kind: 'single' } }, { signal: controller.signal, onWrite }).catch((error) => error);
      });
    });
  const exported = () =>
    session.evaluate(async (session) => {
      const parts = [];
      await session.job('exportSubtrees', { nodes: { kind: 'single' } }, { onWrite: (bytes) => parts.push(bytes) });
      return new Blob(parts).text();
    });

  const aborted = await startBlocked();
  expect(workersOf(page, VIEWER)).toHaveLength(2);
  expect(await session.evaluate((session) => session.call('document.label', { node: 1 }))).toBe('catalog');
  expect(await aborted.evaluate(async ({ controller, outcome }) => (controller.abort(), (await outcome).name))).toBe('AbortError');
  await expect.poll(() => workersOf(page, VIEWER).length).toBe(1);

  const killed = await startBlocked();
  await endWorkers(page, VIEWER);
  expect(await killed.evaluate(async ({ outcome }) => (await outcome).code)).toBe('stopped');

  const xml = copse(['unpack', '-'], blob).toString();
  expect([(await exported()) === xml, (await exported()) === xml]).toEqual([true, true]);
  expect(workersOf(page, VIEWER)).toHaveLength(1);
  const ranges = host.requests.map(({ range }) => range);
  expect(ranges, 'the workers share one cache').toEqual([...new Set(ranges)]);
});
