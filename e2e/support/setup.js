// Builds Copse, unless COPSE_BIN names a binary, and serves it for the whole run.

import { execFileSync } from 'node:child_process';

import { root, serve } from './copse.js';

export default async function setup() {
  if (!process.env.COPSE_BIN) execFileSync('make', ['build'], { cwd: root, stdio: 'inherit' });
  const { url, stop } = await serve();
  process.env.COPSE_URL = url;
  return stop;
}
