// Finds the system's browsers. Nothing is downloaded.

import { existsSync } from 'node:fs';
import path from 'node:path';

/**
 * @param {string} variable the environment variable that may name the program
 * @param {string[]} names
 */
function findProgram(variable, names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  const found = process.env[variable] ?? candidates.find((candidate) => existsSync(candidate));
  if (!found) throw new Error(`Install ${names[0]}, or set ${variable} to its path.`);
  return found;
}

const BROWSERS = ['chromium', 'chromium-browser', 'google-chrome'];
const QUIET = ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'];

/** Returns Playwright's launch options for Chromium as users have it, but making no requests of its own. */
export function chromiumOptions() {
  return { executablePath: findProgram('CHROMIUM', BROWSERS), args: QUIET };
}

/**
 * Returns launch options for tests, each of which starts from a new profile. The headless shell is the same
 * engine without the browser's own interface to start each time. And optimising WebAssembly that runs for a
 * second would take longer than the test, so only code that is much busier than usual gets that.
 */
export function testingOptions() {
  return {
    executablePath: findProgram('CHROMIUM', ['chromium-headless-shell', ...BROWSERS]),
    args: [...QUIET, '--js-flags=--wasm-tiering-budget=1000000000'],
  };
}

export function firefoxPath() {
  return findProgram('FIREFOX', ['firefox-esr', 'firefox']);
}
