// The main roads in WebKit, without origin-private storage and with it.

import { Host } from './support/host.js';
import { siteFiles, test } from './support/index.js';
import { testMainRoads } from './support/roads.js';
import { launchDriven, launchWithStorage } from './support/webkit.js';

test.skip(process.platform !== 'linux', 'WebKitGTK runs on Linux.');

test.describe('in WebKit under WebDriver', () => {
  let webkit;
  test.beforeAll(async () => (webkit = await launchDriven()));
  test.afterAll(() => webkit?.close());

  testMainRoads(test.extend({ tab: ({}, use) => use(webkit.tab) }), { storage: false });
});

test.describe('in WebKit with storage, as in Safari', () => {
  let site, webkit;
  test.beforeAll(async () => {
    site = await Host.start();
    for (const [name, content] of siteFiles()) site.serve(`copse/${name}`, content);
    webkit = await launchWithStorage(site);
  });
  test.afterAll(async () => {
    await webkit?.close();
    site.stop();
  });

  const fixtures = { tab: ({}, use) => use(webkit.tab), baseURL: ({}, use) => use(site && `${site.origin}/copse/`) };
  // Unlike Safari, WebKitGTK refuses createSyncAccessHandle, so the page finds storage and then has to do without it.
  testMainRoads(test.extend(fixtures), { storage: true, keeps: false });
});
