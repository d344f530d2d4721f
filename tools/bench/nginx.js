// A real nginx on loopback, with the page on one origin and the blobs on another.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

import { COPSE } from './inputs.js';
import { run } from './measure.js';

/** @typedef {{origin: string, path: string, began: number, bytes: number}} Request began is in ms since the epoch */

/** The two servers are those of docs/hosting.md. */
const configuration = (pagePort, blobPort, blobDir) => `
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
  include /etc/nginx/mime.types;
  default_type application/octet-stream;
  ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path temp;`).join(' ')}
  log_format timed '$server_port $uri $msec $request_time $body_bytes_sent';
  access_log access.log timed;
  server {
    listen 127.0.0.1:${pagePort};
    root site;
    gzip on;
    gzip_static on;
    gzip_types text/css text/javascript application/javascript application/json;
    add_header Cache-Control no-cache;
  }
  server {
    listen 127.0.0.1:${blobPort};
    root ${JSON.stringify(blobDir)};
    add_header Access-Control-Allow-Origin * always;
  }
}`;

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

const origin = (port) => `http://127.0.0.1:${port}`;

/** @param {string} blobDir */
export async function startNginx(blobDir) {
  const dir = mkdtempSync(path.join(tmpdir(), 'copse-nginx-'));
  const [pagePort, blobPort] = await freePorts(2);
  await run(COPSE, 'site', path.join(dir, 'site'));
  writeFileSync(path.join(dir, 'nginx.conf'), configuration(pagePort, blobPort, blobDir));
  const env = { PATH: `${process.env.PATH}:/usr/sbin` };
  const server = spawn('nginx', ['-p', dir, '-c', 'nginx.conf', '-e', 'stderr'], { env, stdio: ['ignore', 'ignore', 'inherit'] });
  await once(server, 'spawn');
  while (!(await fetch(origin(pagePort), { method: 'HEAD' }).then(Boolean, () => false))) {
    if (server.exitCode !== null) throw new Error('nginx did not start.');
    await sleep(50);
  }

  const log = path.join(dir, 'access.log');
  return {
    pageOrigin: origin(pagePort),
    blobOrigin: origin(blobPort),
    /** Returns the requests since the last call, in the order in which they began. */
    takeRequests() {
      const lines = readFileSync(log, 'utf8').split('\n').filter(Boolean);
      truncateSync(log);
      return lines.map(parseRequest).sort((a, b) => a.began - b.began);
    },
    async stop() {
      server.kill();
      await once(server, 'exit');
      rmSync(dir, { recursive: true });
    },
  };
}

/** @returns {Request} */
function parseRequest(line) {
  const [port, uri, ended, took, bytes] = line.split(' ');
  return { origin: origin(port), path: uri, began: (ended - took) * 1000, bytes: Number(bytes) };
}
