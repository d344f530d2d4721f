// The two charts of where the bits go: as the tree grows, and as m does.

import { inClusters } from '../clusters/bill.js';
import { billOf, shown } from '../clusters/engine.js';
import { MAX_RECORDS, records } from '../clusters/settings.js';
import { onStage, parts } from '../clusters/stage.js';
import { barChart, legend } from '../statistics/bars.js';
import { DICTIONARY, segmentsOf } from '../statistics/sections.js';
import { h } from '../ui/dom.js';
import { formatCount } from '../ui/format.js';
import { showError } from '../ui/notices.js';

/** @import { Bill } from '../clusters/types.js' */
/** @import { stats } from '../engine/calls.js' */
/** @import { Series } from '../statistics/bars.js' */
/** @import { Session } from '../state.js' */

const PER_CLUSTER = { name: 'Paid for each cluster: T1 to T3', look: 'series-clusters' };
const ONCE = { ...DICTIONARY, name: 'Paid once: the dictionary T4' };
const SIZES = [2, 4, 8, 16, 32, 64, 128];
// Each size takes two passes while the class waits.
const TRIED_NODES = 200_000;

/**
 * @param {Bill} bill
 * @returns {[Series, number][]}
 */
function segments(bill) {
  return [[PER_CLUSTER, (inClusters(bill) - bill.t4) / bill.nodes], [ONCE, bill.t4 / bill.nodes]];
}

/** A slider that grows the shop tenfold a notch, and a bar for each size that it has passed. */
export function growth() {
  const slider = h('input', { type: 'range', min: 1, max: Math.log10(MAX_RECORDS), oninput: ({ target }) => records.set(10 ** target.valueAsNumber) });
  const [count, chart] = [h('strong', { class: 'number' }), h('div')];
  let asked = 0;
  const update = async () => {
    const [most, request, mine] = [records.get(), shown.get()?.request, ++asked];
    if (most === null || !request) return;
    slider.valueAsNumber = Math.log10(most);
    slider.ariaValueText = count.textContent = `${formatCount(most)} records`;
    chart.ariaBusy = 'true';
    const rows = [];
    for (let size = 10; size <= MAX_RECORDS; size *= 10) {
      const bill = size <= most ? await billOf(request, size, () => mine === asked) : undefined;
      if (mine !== asked) return;
      const figures = bill && [bill.clusters, bill.distinct, bill.t4].map(formatCount);
      rows.push({ label: formatCount(size), figures, segments: bill && segments(bill), ours: size === most });
    }
    chart.replaceChildren(barChart('Size against records', ['Records', 'Clusters', 'Distinct', 'T4, bits'], rows));
    chart.ariaBusy = 'false';
  };
  const follow = () => update().catch((error) => showError(error, { title: 'Could not grow the shop', retry: follow }));
  for (const cause of [records, shown]) cause.subscribe(follow);
  return h('div', { class: 'slide-chart' }, h('label', { class: 'slide-grow' }, 'Grow the shop', slider, count), chart, legend([PER_CLUSTER, ONCE]));
}

/** The document cut at each m, with its dictionary written plainly and as Copse codes it. */
export function regimes() {
  const element = h('div', { class: 'slide-chart' });
  /** @type {{bill: Bill, trial: stats.Trial}[]} */
  const found = [];
  /** @type {Session | undefined} */
  let measured;

  const draw = () => {
    const plain = SIZES.map((m, i) => {
      const bill = found[i]?.bill;
      return { label: m, figures: bill && [`${Math.round((100 * bill.once) / bill.clusters)}%`], segments: bill && segments(bill) };
    });
    const coded = SIZES.map((m, i) => ({ label: m, segments: found[i] && stored(found[i].trial) }));
    const longest = Math.max(0, ...[...plain, ...coded].map(({ segments = [] }) => sum(segments)));
    const crossing = found.find(({ bill, trial }) => sum(stored(trial)) < sum(segments(bill)))?.bill.m;
    element.ariaBusy = String(found.length < SIZES.length);
    element.replaceChildren(
      h(
        'div',
        { class: 'slide-pair' },
        h('div', {}, h('h3', {}, 'Dictionary written plainly, no indexes'), barChart('Plain dictionary', ['m', 'Used once'], plain, longest)),
        h('div', {}, h('h3', {}, 'Dictionary coded, sums and indexes counted'), barChart('Coded dictionary', ['m'], coded, longest)),
      ),
      legend([PER_CLUSTER, ONCE]),
      h('p', {}, found[0] && `On its first ${formatCount(found[0].bill.nodes)} nodes. `, h('strong', {}, crossing && `The two cross at m = ${crossing}: from there on, the gain is from coding the dictionary.`)),
    );
  };

  const measure = async () => {
    const { session, params } = shown.get()?.request ?? {};
    if (!onStage('regimes') || !session || !params || session === measured) return;
    measured = session;
    try {
      for (draw(); found.length < SIZES.length && onStage('regimes'); draw()) {
        const m = SIZES[found.length];
        const bill = await session.jobIn('lesson', 'bill', { ...params, m, limit: TRIED_NODES });
        found.push({ bill, trial: await session.jobIn('lesson', 'try', { m, limit: TRIED_NODES }) });
      }
    } catch (error) {
      showError(error, { title: 'Could not measure the tree', retry: measure });
    }
    measured = undefined;
  };
  for (const cause of [shown, parts]) cause.subscribe(measure);
  return element;
}

/** @param {[Series, number][]} segments */
function sum(segments) {
  return segments.reduce((total, [, bits]) => total + bits, 0);
}

/**
 * Returns all that a built tree takes, in the two series of these charts.
 * @param {stats.Trial} trial
 * @returns {[Series, number][]}
 */
function stored({ parts, nodes }) {
  const all = segmentsOf(parts, nodes);
  const dictionary = sum(all.filter(([series]) => series === DICTIONARY));
  return [[PER_CLUSTER, sum(all) - dictionary], [ONCE, dictionary]];
}
