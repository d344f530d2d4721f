// Finds the system's browsers. Nothing is downloaded.

import { execFileSync } from 'node:child_process';
import { existsSync, statfsSync } from 'node:fs';
import path from 'node:path';

import { root } from './copse.js';

/**
 * Returns where a program is, and throws if it is missing.
 * @param {string} name its name in the table of tools/needs.sh
 */
export function programPath(name) {
  return execFileSync('sh', [path.join(root, 'tools/needs.sh'), 'path', name], { encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** Flags that stop Chromium from making requests of its own. They leave its engines as they are. */
export const QUIET_FLAGS = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];

/** Playwright has Chromium's processes share memory through files on the disk. That is slow, and only a container with a tiny /dev/shm needs it. */
function unwantedFlags() {
  const { bavail = 0, bsize = 0 } = existsSync('/dev/shm') ? statfsSync('/dev/shm') : {};
  return bavail * bsize > 1e9 ? ['--disable-dev-shm-usage'] : [];
}

/** Returns Playwright's launch options for Chromium as users have it, but making no requests of its own. */
export function chromiumOptions() {
  return { executablePath: process.env.CHROMIUM ?? programPath('full_chromium'), args: QUIET_FLAGS, ignoreDefaultArgs: unwantedFlags() };
}

/**
 * Returns launch options for tests, each of which starts from a new profile. The headless shell is the same
 * engine without the browser's own interface to start each time. And optimising WebAssembly that runs for a
 * second would take longer than the test, so only code that is much busier than usual gets that.
 */
export function testingOptions() {
  return {
    executablePath: programPath('chromium'),
    args: [...QUIET_FLAGS, '--js-flags=--wasm-tiering-budget=1000000000'],
    ignoreDefaultArgs: unwantedFlags(),
  };
}
