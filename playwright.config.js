import { defineConfig } from '@playwright/test';

import { testingOptions } from './e2e/support/browser.js';

export default defineConfig({
  testDir: 'e2e',
  globalSetup: './e2e/support/setup.js',
  forbidOnly: Boolean(process.env.CI),
  workers: 2,
  reporter: 'list',
  timeout: 90_000,
  expect: { timeout: 20_000 },
  use: {
    launchOptions: testingOptions(),
    viewport: { width: 1280, height: 720 },
    screenshot: 'only-on-failure',
    // Storing the page would download all of it in every test. offline.spec.js allows it.
    serviceWorkers: 'block',
  },
});
