/** A search as the user sees it: its button, its counts, and the four best levels. */
import { watch } from '../core/changes.js';
import { byId, html, icon, setChildren, setText } from '../core/dom.js';
import { capitalised, count } from '../core/format.js';
import { NO_TALLY } from '../core/search.js';
import { makeCard } from './card.js';
import { figure } from './widgets.js';

/** @import { Findings, Search } from '../core/search.js' */
/** @import { Tally } from '../core/types.js' */
/** @import { CardOptions } from './card.js' */

const CARDS = 4;
const SECONDS = { '10 s': 10, '30 s': 30, '2 min': 120, '10 min': 600, '1 hour': 3600 };
const SECONDS_TO_WORRY = 1.5;
const SECONDS_TO_STALL = 5;
const HOLD_MS = 1200;

/** @type {Record<'unsolvable' | 'timed_out' | 'duplicate' | 'rejected' | 'solvable', string>} */
const ADVICE = {
  unsolvable: 'Most levels are unsolvable: try smaller changes, or start from a solvable level.',
  timed_out: 'Most levels are too hard to solve in time: try a smaller level, or fewer pieces.',
  duplicate: 'The same levels keep coming: allow more to change.',
  rejected: 'Most levels are cancelled by the program, or fail your demands on rules.',
  solvable: 'The solvable levels miss the target.',
};

/** @param {Tally} tally */
function adviceFor(tally) {
  const causes = /** @type {(keyof ADVICE)[]} */ (Object.keys(ADVICE));
  const [cause] = causes.sort((a, b) => (tally[b] ?? 0) - (tally[a] ?? 0));
  return tally[cause] ? ADVICE[cause] : '';
}

/** @param {Findings} findings @param {boolean} isRunning @returns {[string, string]} A class and a text. */
function statusOf({ levels, tally, error, exhausted, improvedAt, notes }, isRunning) {
  const stalled = tally.seconds - improvedAt;
  if (error) return ['bad', error];
  if (isRunning && tally.stage) return ['busy', `${capitalised(tally.stage)}…`];
  if (!levels.length && (!isRunning || tally.seconds > SECONDS_TO_WORRY)) {
    return [
      'warn',
      `Nothing ${isRunning ? 'is being' : 'was'} found. ${adviceFor(tally)} ${notes}`,
    ];
  }
  if (isRunning)
    return [
      'busy',
      stalled > SECONDS_TO_STALL
        ? `Searching. Nothing better for ${count(stalled)} s.`
        : 'Searching…',
    ];
  return [
    '',
    exhausted
      ? 'Finished: the program gives nothing new.'
      : `Stopped after ${count(tally.seconds)} s. ${notes}`,
  ];
}

/** @param {Tally} tally */
function describeTally(tally) {
  const unit = tally.unit || 'levels';
  return [
    figure('Solvable', count(tally.solvable)),
    figure('Unsolvable', count(tally.unsolvable)),
    figure('Timed out', count(tally.timed_out)),
    figure('Repeats', count(tally.duplicate)),
    !!tally.rejected && figure('Rejected', count(tally.rejected)),
    figure(`${capitalised(unit)} a second`, count(tally.seconds && tally.tried / tally.seconds)),
  ];
}

/** @param {string} view @param {Search} search @param {() => void} start @returns {() => number} The time limit. */
function makeButtons(view, search, start) {
  const limit = html(
    'select',
    {},
    ...Object.entries(SECONDS).map(([label, value]) =>
      html('option', { value, selected: value === 30 }, label),
    ),
  );
  const label = html('span');
  const button = html(
    'button',
    {
      id: `${view}-start`,
      class: 'primary start',
      'data-key': 'Ctrl+Enter',
      title: 'Ctrl+Enter',
      click: () => (search.isRunning ? search.stop() : start()),
    },
    icon('play'),
    icon('stop'),
    label,
  );
  byId(`${view}-footer`).prepend(
    button,
    html('label', { class: 'inline' }, 'for', html('span', { class: 'unseen' }, 'at most'), limit),
  );
  watch(() => {
    button.classList.toggle('running', search.isRunning);
    setText(label, search.isRunning ? 'Stop' : 'Start');
  });
  return () => Number(limit.value);
}

/**
 * @param {string} view
 * @param {Search} search
 * @param {CardOptions & {start(): void, idleText: string, wording?: (error: string) => string}} options
 */
export function makeResults(view, search, options) {
  const cards = Array.from({ length: CARDS }, (_, i) => makeCard(i + 1, options));
  const status = html('p', { role: 'status' });
  const counts = html('div', { class: 'tally' });
  const list = html('div', { class: 'cards' }, ...cards.map(({ node }) => node));
  const panel = byId(`${view}-results`);
  setChildren(panel, html('div', { class: 'progress' }, counts, status), list);

  /** @type {Findings | undefined} */
  let shown;
  /** @type {Findings['levels']} */
  let levels = [];
  /* A card must not change just as the user is about to click it. */
  let heldUntil = 0;
  list.addEventListener('pointermove', () => (heldUntil = performance.now() + HOLD_MS));
  list.addEventListener('pointerleave', () => (heldUntil = 0));
  watch(() => {
    if (byId(`view-${view}`).hidden) return;
    const { findings, isRunning } = search;
    const isHeld =
      isRunning && findings === shown && levels.length === CARDS && performance.now() < heldUntil;
    if (!isHeld) levels = findings?.levels ?? [];
    shown = findings;
    const [kind, text] = findings ? statusOf(findings, isRunning) : ['', options.idleText];
    status.className = `status ${kind}`;
    setText(status, options.wording?.(text) ?? text);
    setChildren(counts, ...describeTally(findings?.tally ?? NO_TALLY));
    cards.forEach((card, i) => card.show(levels[i]));
  });
  return makeButtons(view, search, options.start);
}
