/** The strip of levels. */
import { makeChangeTest, watch } from '../core/changes.js';
import { compareLevels } from '../core/comparison.js';
import { byId, control, html, onClick, setChildren, setText } from '../core/dom.js';
import { verdictText } from '../core/format.js';
import { addLevel, copyLevel, deleteLevel, importLevels, moveLevel } from '../core/levels.js';
import { preferences } from '../core/preferences.js';
import { factsAbout } from '../core/verdicts.js';
import { gridOf, selectLevel, steadyGame, work } from '../core/workspace.js';
import { Picture } from './picture.js';
import { badge } from './widgets.js';

/** @import { Comparison } from '../core/comparison.js' */

const DRAGGED_TYPE = 'application/x-pzs-level';

/** What a level is in the baseline, if that is proved to differ. @param {Comparison | undefined} comparison */
function formerVerdict(comparison) {
  const { was, fate = 'same' } = comparison ?? {};
  const isApart = ['broken', 'mended', 'shorter', 'longer'].includes(fate);
  return was && isApart ? `was ${verdictText(was)}` : '';
}

/** @param {number} level */
function makeItem(level) {
  const stage = html('span', { class: 'thumbnail' });
  const picture = new Picture(stage);
  const verdict = html('span', { class: 'state' });
  const message = html('span', { class: 'message' });
  /** @type {HTMLElement} */
  const button = html(
    'button',
    {
      class: 'level',
      draggable: 'true',
      click: () => selectLevel(level),
      dragstart: (/** @type {DragEvent} */ event) => {
        selectLevel(level);
        event.dataTransfer?.setData(DRAGGED_TYPE, String(level));
      },
      dragover: (/** @type {DragEvent} */ event) => {
        if (!event.dataTransfer?.types.includes(DRAGGED_TYPE)) return;
        event.preventDefault();
        button.dataset.drop = level < work.level ? 'before' : 'after';
      },
      dragleave: () => delete button.dataset.drop,
      drop: () => {
        delete button.dataset.drop;
        moveLevel(() => level);
      },
    },
    message,
    stage,
    html(
      'span',
      { class: 'caption' },
      html('strong', {}, html('span', { class: 'unseen' }, 'Level '), String(level + 1)),
      verdict,
    ),
  );
  const isNew = makeChangeTest();
  /** @param {Comparison | undefined} comparison */
  const update = (comparison) => {
    const solution = factsAbout(level)?.solution;
    const was = formerVerdict(comparison);
    if (work.lastGame) picture.show(work.lastGame.tileset, gridOf(level));
    const messages = work.lastGame?.levels[level]?.messages ?? [];
    setText(message, messages.join(' · '));
    message.title = messages.join('\n');
    button.ariaCurrent = String(level === work.level);
    button.tabIndex = level === work.level ? 0 : -1;
    const isHidden = preferences.blind || !steadyGame();
    if (!isNew(solution, was, isHidden)) return;
    setChildren(
      verdict,
      !isHidden &&
        (solution ? badge(solution.verdict, verdictText(solution)) : badge('pending', 'solving')),
      !isHidden && was !== '' && html('span', { class: 'was' }, was),
    );
  };
  return { node: html('li', {}, button), update };
}

/** @type {ReturnType<typeof makeItem>[]} */
const items = [];
const isAnotherLevel = makeChangeTest();

function show() {
  const game = steadyGame();
  const count = work.lastGame?.levels.length ?? 0;
  for (const { node } of items.splice(count)) node.remove();
  while (items.length < count) {
    items.push(makeItem(items.length));
    byId('levels').append(items[items.length - 1].node);
  }
  const comparisons = compareLevels();
  items.forEach(({ update }, level) => update(comparisons[level]));
  if (isAnotherLevel(work.level)) items[work.level]?.node.scrollIntoView({ block: 'nearest' });

  const solvable = items.filter((_, level) => factsAbout(level)?.solution?.verdict === 'solvable');
  setText(
    byId('level-totals'),
    preferences.blind || !game ? String(count) : `${solvable.length} of ${count} solvable`,
  );
  const canEdit = !!work.compiled?.game;
  control('add-level').disabled = control('import').disabled = !canEdit;
  control('copy-level').disabled = control('delete-level').disabled = !canEdit || !count;
  control('level-earlier').disabled = !canEdit || work.level === 0;
  control('level-later').disabled = !canEdit || work.level >= count - 1;
}

export function startStrip() {
  const chooser = control('import-file');
  onClick('add-level', addLevel);
  onClick('copy-level', copyLevel);
  onClick('delete-level', deleteLevel);
  onClick('level-earlier', () => moveLevel((from) => from - 1));
  onClick('level-later', () => moveLevel((from) => from + 1));
  onClick('import', () => chooser.click());
  chooser.addEventListener('change', () => {
    if (chooser.files?.length) importLevels(chooser.files[0]);
    chooser.value = '';
  });
  watch(show);
}
