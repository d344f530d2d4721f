// Repeating measurements, and measuring commands.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';

/**
 * Returns the least value that has the given share of values at or below it.
 * @param {number[]} values
 * @param {number} share
 */
export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

/** @param {number[]} values */
function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(values.length - 1) >> 1] + sorted[values.length >> 1]) / 2;
}

/**
 * Returns a function that repeats a measurement and gives the median of each of its fields.
 * A measurement takes in its peer, so that the two alternate and a busy spell slows both.
 * @param {number} runs
 */
export function repeater(runs) {
  /**
   * @template {Record<string, number>} T
   * @param {() => Promise<T>} measure
   * @returns {Promise<T>}
   */
  return async (measure) => {
    const results = [];
    for (let run = 0; run < runs; run++) results.push(await measure());
    return Object.fromEntries(Object.keys(results[0]).map((field) => [field, median(results.map((result) => result[field]))]));
  };
}

/**
 * Runs a command to its end, and throws if it fails.
 * @param {string[]} command
 */
export async function run(...command) {
  const child = spawn(command[0], command.slice(1), { stdio: ['ignore', 'pipe', 'pipe'] });
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  if (status !== 0) throw new Error(`${command.join(' ')} failed: ${stderr}`);
  return { stdout: stdout.trim(), stderr: stderr.trim() };
}

/**
 * Runs a pipeline, in which $1, $2... are the arguments, and returns its output.
 * @param {string} script
 * @param {string[]} args
 */
export async function shell(script, ...args) {
  return (await run('bash', '-o', 'pipefail', '-c', script, 'bash', ...args)).stdout;
}

/**
 * Returns a command's wall time in ms, its peak resident memory in bytes (from GNU time) and its output.
 * @param {string[]} command
 */
export async function timed(...command) {
  const start = performance.now();
  const { stdout, stderr } = await run('time', '--format', '%M', ...command);
  return { time: performance.now() - start, memory: Number(stderr.split('\n').at(-1)) * 1024, stdout };
}
