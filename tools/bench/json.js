// The rows for JSON, whose peers are the browser's JSON.parse, jq and gzip.

import assert from 'node:assert/strict';

import { drop, dropHuge } from './drops.js';
import { COPSE, GB, MB } from './inputs.js';
import { timed } from './measure.js';
import { timedPack } from './native.js';
import { withTab } from './tab.js';
import { bytes, faster, time, within } from './table.js';

/** @import { Input, Inputs } from './inputs.js' */
/** @import { Bench } from './main.js' */

/** A question about each large file, in JSONPath and for jq. */
const QUERIES = {
  'countries.json': ['$.features[*].geometry.type', '.features[].geometry.type'],
  'github-api.json': ['$.paths.*.*.operationId', '.paths[][].operationId'],
};

/** @param {Inputs} inputs */
const large = (inputs) => inputs.jsonCorpus().filter(({ size }) => size > 50 * MB);

/**
 * Times the parse alone: the peer reads and decodes the file for free, and draws nothing.
 * @param {Inputs} inputs
 * @param {Input} json
 */
function parseInBrowser(inputs, json) {
  return withTab(inputs, async (tab) => {
    await tab.choose(json);
    const peerTime = await tab.page.evaluate(() => {
      const start = performance.now();
      window.parsed = JSON.parse(window.text);
      return performance.now() - start;
    });
    return { peerTime, peerMemory: await tab.peakMemory() };
  });
}

/**
 * Returns the two lines that compare time and memory with a peer's.
 * @param {string} what
 * @param {string} peer
 * @param {{time: number, memory: number, peerTime: number, peerMemory: number}} result
 * @param {{speed: number, memory: number}} target
 */
function against(what, peer, result, target) {
  return [
    { what, ours: time(result.time), peer: `${peer}: ${time(result.peerTime)}`, ...faster(result.peerTime / result.time, target.speed) },
    {
      what: 'Its peak memory',
      ours: bytes(result.memory),
      peer: `${peer}: ${bytes(result.peerMemory)}`,
      ...within(result.memory / result.peerMemory, target.memory),
    },
  ];
}

/** @param {Bench} bench */
export async function* drops({ inputs, repeat }) {
  for (const json of large(inputs)) {
    const result = await repeat(async () => ({ ...(await parseInBrowser(inputs, json)), ...(await drop(inputs, json)) }));
    yield* against(`Drop to fully in, ${json.name}`, 'JSON.parse', { ...result, time: result.fullyIn }, { speed: 1, memory: 0.5 });
  }
}

/**
 * Both start from the text, and must print the same.
 * @param {Bench} bench
 */
export async function* find({ inputs, repeat }) {
  for (const json of large(inputs)) {
    const [path, filter] = QUERIES[json.name];
    const result = await repeat(async () => {
      const peer = await timed('jq', '--raw-output', filter, json.path);
      const ours = await timed(COPSE, 'find', json.path, path, '--values');
      assert.equal(ours.stdout, peer.stdout);
      return { time: ours.time, memory: ours.memory, peerTime: peer.time, peerMemory: peer.memory };
    });
    yield* against(`Find ${path}, ${json.name}`, 'jq', result, { speed: 3, memory: 0.1 });
  }
}

/** @param {Bench} bench */
export async function* size({ inputs }) {
  for (const json of inputs.jsonCorpus()) {
    const [ours, peer] = await Promise.all([timedPack(inputs, json), inputs.compressed(json, 'gzip')]);
    const { ratio, ...judged } = within(ours.size / peer.size, 0.85);
    yield { what: `Blob, ${json.name}`, ours: bytes(ours.size), peer: `gzip -6: ${bytes(peer.size)}`, ratio, ...(json.size > 50 * MB && judged) };
  }
}

/** @param {Bench} bench */
export async function* huge(bench) {
  yield* dropHuge(bench, await bench.inputs.generated('json', 5 * GB), 'JSON');
}
