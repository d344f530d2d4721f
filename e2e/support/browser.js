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

/** Returns Playwright's launch options for a Chromium that makes no requests of its own. */
export function chromiumOptions() {
  return {
    executablePath: findProgram('CHROMIUM', ['chromium', 'chromium-browser', 'google-chrome']),
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'],
  };
}

export function firefoxPath() {
  return findProgram('FIREFOX', ['firefox-esr', 'firefox']);
}
