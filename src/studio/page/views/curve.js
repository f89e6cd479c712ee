/** A chart of difficulty across the game's levels. */
import { changed, makeChangeTest, watch } from '../core/changes.js';
import { byId, html, icon, setChildren, setText } from '../core/dom.js';
import { count, lengthText, measureText } from '../core/format.js';
import { lengthOf } from '../core/moves.js';
import { preferences } from '../core/preferences.js';
import { factsAbout, wantPredictions } from '../core/verdicts.js';
import { selectLevel, work } from '../core/workspace.js';
import { DIFFICULTY_HELP } from './summary.js';
import { makeSegments } from './widgets.js';

/** @import { Facts } from '../core/verdicts.js' */
/** @import { Measure } from '../core/types.js' */

/** @typedef {{value: number, text: string, isExact: boolean}} Reading */

/** @param {Measure | undefined} measure @returns {Reading | undefined} */
const readMeasure = (measure) =>
  measure && measure.certainty !== 'none'
    ? { value: measure.number, text: measureText(measure), isExact: measure.certainty === 'exact' }
    : undefined;

/** @type {{name: string, label: string, help: string, isLogarithmic: boolean, read(facts: Facts): Reading | undefined}[]} */
const MEASURES = [
  {
    name: 'difficulty',
    label: 'Difficulty',
    help: `${DIFFICULTY_HELP} The scale is logarithmic.`,
    isLogarithmic: true,
    read: (facts) => readMeasure(facts.difficulty),
  },
  {
    name: 'length',
    label: 'Length',
    help: 'Moves in the shortest solution.',
    isLogarithmic: false,
    read: ({ solution }) =>
      solution && {
        value: lengthOf(solution),
        text: lengthText(solution),
        isExact: solution.shortest,
      },
  },
  {
    name: 'predicted',
    label: 'Predicted time',
    help: 'Seconds that a player may take, from the whole state graph. Large levels have no value.',
    isLogarithmic: false,
    read: (facts) => readMeasure(facts.predicted),
  },
];

let measure = MEASURES[0];

/** Round numbers up to `most` or beyond, and the share of the height for a value. @param {number} most */
function makeScale(most) {
  if (measure.isLogarithmic) {
    const decades = Math.max(1, Math.ceil(Math.log10(most)));
    return {
      ticks: Array.from({ length: decades + 1 }, (_, i) => 10 ** i),
      share: (/** @type {number} */ value) => Math.log10(Math.max(1, value)) / decades,
    };
  }
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(most / 6)));
  const step = unit * ([1, 2, 5].find((factor) => 6 * unit * factor >= most) ?? 10);
  const steps = Math.ceil(most / step);
  return {
    ticks: Array.from({ length: steps + 1 }, (_, i) => i * step),
    share: (/** @type {number} */ value) => value / (steps * step),
  };
}

/** @param {HTMLElement} node @param {number} share */
function raised(node, share) {
  node.style.setProperty('--share', String(share));
  return node;
}

/** @param {Facts | undefined} facts */
function readLevel(facts) {
  const verdict = facts?.solution?.verdict ?? 'pending';
  const reading = facts && verdict === 'solvable' ? measure.read(facts) : undefined;
  return { reading, state: verdict === 'solvable' ? 'unknown' : verdict };
}

/** @param {ReturnType<typeof readLevel>[]} levels */
function drawChart(levels) {
  const { ticks, share } = makeScale(
    levels.reduce((most, { reading }) => Math.max(most, reading?.value ?? 0), 1),
  );
  const columns = levels.map(({ reading, state }, level) => {
    const label = `Level ${level + 1}: ${reading?.text ?? state}`;
    return html(
      'button',
      {
        class: 'column',
        title: label,
        'aria-label': label,
        'aria-current': String(level === work.level),
        click: () => selectLevel(level),
      },
      reading
        ? html('span', { class: 'value' }, reading.text)
        : html('span', { class: `gap ${state}` }, icon(state)),
      reading &&
        raised(
          html('span', { class: reading.isExact ? 'bar' : 'bar bound' }),
          share(reading.value),
        ),
      html('span', { class: 'number' }, String(level + 1)),
    );
  });
  const rules = ticks.map((tick) =>
    raised(html('div', { class: 'tick' }, html('span', {}, count(tick))), share(tick)),
  );
  return [
    html('div', { class: 'plot' }, ...rules, ...columns),
    html(
      'p',
      { class: 'note' },
      'Levels, in order. A striped bar is a bound, × is unsolvable, and ? is not known.',
    ),
  ];
}

export function startCurve() {
  const isNew = makeChangeTest();
  makeSegments(
    'measures',
    MEASURES,
    () => measure.name,
    (chosen) => {
      measure = MEASURES.find(({ name }) => name === chosen) ?? measure;
      wantPredictions(chosen === 'predicted');
      changed();
    },
  );
  watch(() => {
    if (byId('view-curve').hidden) return;
    const levels = work.lastGame?.levels.map((_, level) => readLevel(factsAbout(level))) ?? [];
    if (!isNew(JSON.stringify(levels), measure, work.level, preferences.blind)) return;
    const chart = byId('chart');
    const hadFocus = chart.contains(document.activeElement);
    const { scrollLeft } = chart;
    setText(byId('measure-help'), measure.help);
    setChildren(
      chart,
      ...(preferences.blind
        ? [html('p', { class: 'empty' }, 'Blind mode hides the chart.')]
        : drawChart(levels)),
    );
    chart.scrollLeft = scrollLeft;
    if (hadFocus) chart.querySelectorAll('button')[work.level]?.focus();
  });
}
