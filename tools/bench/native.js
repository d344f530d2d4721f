// The rows that need no browser.

import assert from 'node:assert/strict';
import { rmSync, statSync } from 'node:fs';
import path from 'node:path';

import { COPSE, GB, MB } from './inputs.js';
import { run, timed } from './measure.js';
import { bytes, capped, faster, round, time, within } from './table.js';

/** @import { Bench } from './main.js' */

/** Packs xml into a file that is then thrown away. */
export async function timedPack(inputs, xml, ...flags) {
  const out = path.join(inputs.cache, 'discarded.copse');
  try {
    return { ...(await timed(COPSE, 'pack', xml.path, '-o', out, ...flags)), size: statSync(out).size };
  } finally {
    rmSync(out, { force: true });
  }
}

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/**
 * Sizes do not vary, so each is measured once.
 * @param {Bench} bench
 */
export async function* size({ inputs }) {
  for (const [files, flags, program, most] of [[inputs.corpus(), [], 'gzip', 0.8], [inputs.others(), [], 'gzip', 0.85], [inputs.corpus(), ['--best'], 'xz', 1]]) {
    const what = ['Blob', ...flags].join(' ');
    const ratios = [];
    for (const xml of files) {
      const [ours, peer] = await Promise.all([timedPack(inputs, xml, ...flags), inputs.compressed(xml, program)]);
      const ratio = ours.size / peer.size;
      ratios.push(ratio);
      yield { what: `${what}, ${xml.name}`, ours: bytes(ours.size), peer: `${program} -6: ${bytes(peer.size)}`, ratio: `${round(ratio)}x` };
    }
    yield { what: `${what}, geometric mean`, ours: '', peer: `${program} -6`, ...within(geometricMean(ratios), most) };
  }
}

/** @param {Bench} bench */
export async function* pack({ inputs, shapes, repeat }) {
  const mame = inputs.real('mame-all');
  const { ours, peer } = await repeat(async () => ({
    peer: (await timed('xmllint', '--stream', '--noout', mame.path)).time,
    ours: (await timedPack(inputs, mame)).time,
  }));
  const speed = (ms) => `${bytes((mame.size / ms) * 1000)}/s`;
  yield { what: 'Pack, mame-all', ours: speed(ours), peer: `xmllint --stream: ${speed(peer)}`, ...faster(peer / ours, 1.5) };

  for (const shape of shapes) {
    const xml = await inputs.generated(shape, GB);
    const result = await repeat(async () => {
      const { time, memory } = await timedPack(inputs, xml);
      return { time, memory };
    });
    yield { what: `Peak memory, ${bytes(xml.size)} ${shape}, packed in ${time(result.time)}`, ...capped(result.memory, 300 * MB) };
  }
}

/** @param {Bench} bench */
export async function* compressed({ inputs, repeat }) {
  for (const [program, most] of [['gzip', 1.2], ['bzip2', 1], ['xz', 1.5]]) {
    const file = await inputs.compressed(inputs.real('mame-all'), program);
    const { ours, peer } = await repeat(async () => ({
      peer: (await timed('sh', '-c', '"$0" -d <"$1" >/dev/null', program, file.path)).time,
      ours: (await timedPack(inputs, file)).time,
    }));
    yield { what: `Pack, mame-all from ${program} -6`, ours: time(ours), peer: `${program} -d alone: ${time(peer)}`, ...within(ours / peer, most) };
  }
}

/** @param {Bench} bench */
export async function* xpath({ inputs, repeat }) {
  const xml = inputs.real('mame-all');
  const blob = await inputs.blob(xml);
  const result = await repeat(async () => {
    const peer = await timed('xmllint', '--xpath', 'string(count(//rom))', xml.path);
    const ours = await timed(COPSE, 'find', blob.path, '//rom', '--count');
    const fromXML = await timed(COPSE, 'find', xml.path, '//rom', '--count');
    assert.deepEqual([ours.stdout, fromXML.stdout], [peer.stdout, peer.stdout]);
    return { time: ours.time, memory: ours.memory, xmlTime: fromXML.time, peerTime: peer.time, peerMemory: peer.memory };
  });
  const peer = `xmllint --xpath: ${time(result.peerTime)}`;
  yield { what: 'Count //rom, mame-all, from the XML', ours: time(result.xmlTime), peer, ratio: `${round(result.peerTime / result.xmlTime)}x as fast` };
  yield { what: 'The same from its blob', ours: time(result.time), peer, ...faster(result.peerTime / result.time, 20) };
  yield {
    what: 'Its peak memory',
    ours: bytes(result.memory),
    peer: `xmllint --xpath: ${bytes(result.peerMemory)}`,
    ...within(result.memory / result.peerMemory, 0.1),
  };
}

/**
 * The tree's benchmark takes its own medians, and prints its own tables.
 * @param {Bench} bench
 */
export async function* tree({ inputs, runs }) {
  const { stdout } = await run('go', 'run', './tools/bench/treebench', '-runs', String(runs), inputs.dir);
  yield { what: 'Tree operations', ours: 'see below', peer: 'sdsl-lite', appendix: stdout };
}
