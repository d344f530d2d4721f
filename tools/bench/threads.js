// The processor time of a browser's threads, as Linux counts it.

import { readdirSync, readFileSync } from 'node:fs';

const SAMPLE_MS = 40;

/**
 * Starts to count, and returns a function that stops and gives the ms of each stage of a drop. Workers end with
 * their work, so the count is read all along. They have no names here, but the busiest is the one that builds the tree.
 * @param {{id: number, type: string}[]} processes
 */
export function countStages(processes) {
  const watched = processes.filter(({ type }) => type === 'renderer');
  const [before, latest] = [threadTimes(processes), new Map()];
  const sample = (some) => threadTimes(some).forEach((thread, id) => latest.set(id, thread));
  const timer = setInterval(sample, SAMPLE_MS, watched);
  return () => {
    clearInterval(timer);
    sample(processes);
    const stages = { builder: 0, workers: 0, compiling: 0, page: 0, browser: 0 };
    for (const [id, { stage, ms }] of latest) {
      const used = ms - (before.get(id)?.ms ?? 0);
      stages[stage] += used;
      if (stage === 'workers') stages.builder = Math.max(stages.builder, used);
    }
    return { ...stages, workers: stages.workers - stages.builder };
  };
}

/** @param {{id: number, type: string}[]} processes */
function threadTimes(processes) {
  const threads = new Map();
  for (const { id, type } of processes) {
    for (const thread of ifThere(() => readdirSync(`/proc/${id}/task`)) ?? []) {
      ifThere(() => {
        const [name, counts] = ['comm', 'schedstat'].map((file) => readFileSync(`/proc/${id}/task/${thread}/${file}`, 'utf8'));
        threads.set(thread, { stage: stageOf(type, name), ms: parseInt(counts) / 1e6 });
      });
    }
  }
  return threads;
}

/**
 * @param {string} process its type
 * @param {string} thread its name
 */
function stageOf(process, thread) {
  if (process !== 'renderer' || thread.includes('ChildIO')) return 'browser';
  if (thread.startsWith('DedicatedWorker')) return 'workers';
  return thread.startsWith('ThreadPool') ? 'compiling' : 'page';
}

/**
 * A thread may end at any time.
 * @template T
 * @param {() => T} read
 */
function ifThere(read) {
  try {
    return read();
  } catch {
    return undefined;
  }
}
