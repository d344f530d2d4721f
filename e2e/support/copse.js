// Runs the copse command.

import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

const binary = path.resolve(root, process.env.COPSE_BIN ?? 'bin/copse');

/** With COPSE_PAGE=web the page is served from that folder, so an edit needs no new binary. */
const pageFlags = process.env.COPSE_PAGE ? ['--page', path.resolve(root, process.env.COPSE_PAGE)] : [];

/**
 * Returns what a command writes to its standard output.
 * @param {string[]} args
 * @param {string | Buffer} [input]
 */
export function copse(args, input) {
  return execFileSync(binary, args, { input, stdio: 'pipe', maxBuffer: 1 << 30 });
}

/**
 * Returns the blob of a document.
 * @param {string | Buffer} xml
 * @param {string[]} flags for `copse pack`
 */
export function packBlob(xml, ...flags) {
  return inTemporaryFolder((folder) => {
    const blob = path.join(folder, 'document.copse');
    copse(['pack', '-', '-o', blob, ...flags], xml);
    return readFileSync(blob);
  });
}

/**
 * Starts `copse serve` on a free port.
 * @param {string} [other] another build of the command, which serves its own page
 * @returns {Promise<{url: string, stop: () => void}>}
 */
export function serve(other) {
  const server = spawn(other ?? binary, ['serve', '--addr', '127.0.0.1:0', ...(other ? [] : pageFlags)], { stdio: ['ignore', 'pipe', 'inherit'] });
  return new Promise((resolve, reject) => {
    let output = '';
    server.stdout.on('data', (text) => {
      const url = (output += text).match(/(http:\/\/\S+)\s/)?.[1];
      if (url) resolve({ url, stop: () => server.kill() });
    });
    server.on('error', reject);
    server.on('exit', (status) => reject(new Error(`copse serve ended with status ${status}`)));
  });
}

/**
 * Returns the files that `copse site` writes, by name.
 * @returns {Map<string, Buffer>}
 */
export function siteFiles() {
  return inTemporaryFolder((folder) => {
    copse(['site', folder, ...pageFlags]);
    const names = readdirSync(folder, { recursive: true }).filter((name) => statSync(path.join(folder, name)).isFile());
    return new Map(names.map((name) => [name.replaceAll(path.sep, '/'), readFileSync(path.join(folder, name))]));
  });
}

/**
 * @template T
 * @param {(folder: string) => T} use
 */
function inTemporaryFolder(use) {
  const folder = mkdtempSync(path.join(tmpdir(), 'copse-'));
  try {
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
