/** Every level against the baseline, with those that changed first. */
import { baseline, pinBaseline } from '../core/baseline.js';
import { makeChangeTest, watch } from '../core/changes.js';
import { FATES, compareLevels, hasChanged } from '../core/comparison.js';
import { byId, control, html, onClick, setChildren, setText } from '../core/dom.js';
import { listNumbers, verdictText } from '../core/format.js';
import { preferences } from '../core/preferences.js';
import { commit, gridOf, selectLevel, showView, steadyGame, work } from '../core/workspace.js';
import { showDuel, startDuel } from './duel.js';
import { Picture } from './picture.js';
import { startProposals } from './proposals.js';

/** @import { Comparison } from '../core/comparison.js' */

/** @type {Record<Comparison['fate'], string>} */
const LABELS = {
  broken: 'Now unsolvable',
  doubtful: 'Old moves fail',
  mended: 'Now solvable',
  shorter: 'Shorter',
  longer: 'Longer',
  different: 'New solution',
  unknown: 'Unknown',
  pending: 'Solving',
  added: 'New level',
  same: 'Same',
};

/** @param {Comparison} comparison */
function detailOf({ fate, was, now }) {
  const after = now ? verdictText(now) : '…';
  if (fate === 'same' || fate === 'added' || !was) return after;
  if (fate === 'doubtful') return 'no other way yet';
  if (fate === 'broken' || fate === 'pending')
    return was.verdict === 'unknown' ? '…' : `was ${verdictText(was)}`;
  if (was.verdict === now?.verdict && fate === 'unknown') return 'before and now';
  const before = verdictText(was);
  return `${now?.verdict === 'solvable' ? before.replace(/ moves?$/, '') : before} → ${after}`;
}

/** @param {number} level */
function makeCard(level) {
  const stage = html('span', { class: 'thumbnail' });
  const picture = new Picture(stage);
  const [label, detail] = [html('span', { class: 'fate' }), html('span', { class: 'note' })];
  const node = html(
    'button',
    { class: 'compared', click: () => selectLevel(level) },
    stage,
    html(
      'span',
      { class: 'caption' },
      html('strong', {}, html('span', { class: 'unseen' }, 'Level '), String(level + 1)),
      label,
    ),
    detail,
  );
  /** @param {Comparison} comparison */
  const update = (comparison) => {
    if (work.lastGame) picture.show(work.lastGame.tileset, gridOf(level));
    node.dataset.fate = comparison.fate;
    node.ariaCurrent = String(level === work.level);
    node.title = comparison.now?.reason ?? '';
    setText(label, LABELS[comparison.fate]);
    setText(detail, detailOf(comparison));
  };
  return { node, update };
}

/** @type {ReturnType<typeof makeCard>[]} */
const cards = [];
const [isNewOrder, isNewAlert, isNewView] = Array.from({ length: 3 }, makeChangeTest);

/** @param {Comparison[]} all */
const byAlarm = (all) => all.toSorted((a, b) => FATES.indexOf(a.fate) - FATES.indexOf(b.fate));

/** @param {Comparison[]} all */
function showCards(all) {
  cards.length = Math.min(cards.length, all.length);
  while (cards.length < all.length) cards.push(makeCard(cards.length));
  all.forEach((comparison, level) => cards[level].update(comparison));
  const nodes = byAlarm(all).map(({ level }) => cards[level].node);
  if (!isNewOrder(...nodes)) return;
  const focused = nodes.find((node) => node === document.activeElement);
  setChildren(byId('compared'), ...nodes);
  focused?.focus({ preventScroll: true });
}

/** Above every view, so that a level which breaks off the screen is seen at once. @param {Comparison[]} all */
function showAlert(all) {
  const broken = all.filter(({ fate }) => fate === 'broken').map(({ level }) => level + 1);
  const others = all.filter(hasChanged).length - broken.length;
  const parts = [
    broken.length > 0 && `Broke level${broken.length > 1 ? 's' : ''} ${listNumbers(broken)}`,
    others > 0 && `${others} ${broken.length ? 'more ' : ''}changed`,
  ];
  const text = parts.filter(Boolean).join(' · ');
  if (!isNewAlert(text)) return;
  const alert = byId('changed-levels');
  alert.hidden = !text;
  alert.className = broken.length ? 'bad' : 'warn';
  alert.title = `${text} since the baseline. Click to compare.`;
  setChildren(alert, html('span', {}, text));
}

/** @param {Comparison[]} all */
function describeBaseline(all) {
  const when = new Date(baseline.pinnedAt).toLocaleString([], {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
  const name = baseline.pinnedAt ? `the version pinned on ${when}` : 'the game as it was opened';
  if (preferences.blind) return 'Blind mode hides the comparison.';
  if (baseline.game?.text === work.text) return `This is ${name}. Change a rule to compare.`;
  const open = all.filter(({ fate }) => fate === 'pending' || fate === 'unknown').length;
  const count = `${all.filter(hasChanged).length} of ${all.length} changed`;
  return `${count}${open ? `, ${open} undecided` : ''}, against ${name}.`;
}

function show() {
  const all = preferences.blind ? [] : compareLevels();
  showAlert(all);
  const isEntered = isNewView(work.view);
  if (work.view !== 'compare') return showDuel(undefined);
  const [worst] = byAlarm(all);
  if (isEntered && worst && hasChanged(worst) && !hasChanged(all[work.level] ?? worst))
    selectLevel(worst.level);
  showCards(all);
  setText(byId('baseline'), describeBaseline(all));
  control('revert').disabled = !baseline.game || baseline.game.text === work.text;
  control('pin').disabled =
    !steadyGame() || (!!baseline.pinnedAt && baseline.game?.text === work.text);
  return showDuel(all[work.level]);
}

export function startCompare() {
  onClick('pin', pinBaseline);
  onClick('revert', () => baseline.game && commit({ text: baseline.game.text }));
  onClick('changed-levels', () => showView('compare'));
  startDuel();
  startProposals();
  watch(show);
}
