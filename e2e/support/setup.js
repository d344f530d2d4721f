// Builds Copse, unless COPSE_BIN names a binary, and serves it for the whole run.

import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';

import { root, serve } from './copse.js';

export default async function setup() {
  if (!process.env.COPSE_BIN) execFileSync('make', ['build'], { cwd: root, stdio: 'inherit' });
  const { url, stop } = await serve();
  process.env.COPSE_URL = url;
  const shared = ['chromium', 'firefox'].some(isSnap) && mkdtempSync(path.join(homedir(), 'copse-tests-'));
  // A snap has a /tmp of its own, so profiles and downloads must go through the home folder.
  if (shared) process.env.TMPDIR = shared;
  return () => {
    stop();
    if (shared) rmSync(shared, { recursive: true });
  };
}

/** @param {string} browser */
function isSnap(browser) {
  return existsSync(`/snap/bin/${browser}`);
}
