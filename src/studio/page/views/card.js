/** A level that a search has found. */
import { makeChangeTest } from '../core/changes.js';
import { html, setChildren, setText } from '../core/dom.js';
import { count } from '../core/format.js';
import { namesIn, pointsIn } from '../core/grid.js';
import { lengthOf } from '../core/moves.js';
import { preferences } from '../core/preferences.js';
import { noteSolution } from '../core/verdicts.js';
import { work } from '../core/workspace.js';
import { Picture, markCorners } from './picture.js';
import { openPreview } from './preview.js';
import { DIFFICULTY_HELP } from './summary.js';
import { figure } from './widgets.js';

/** @import { Grid } from '../core/grid.js' */
/** @import { Find } from '../core/search.js' */
/** @import { Tileset } from '../core/tileset.js' */
/** @import { Point } from '../core/types.js' */

/** @typedef {{label: string, run: (find: Find) => unknown}} Action */

/**
 * @typedef {object} CardOptions
 * @property {Action[]} actions The first is the main one.
 * @property {() => Grid | undefined} [original] To compare it with.
 * @property {(find: Find) => boolean} [isAdopted]
 */

const CHALLENGE_HELP =
  'Points for the decisions that the solution takes, and for the ways to get them wrong.';

const score = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

/** As "+2 Wall, 1 Crate moved". @param {Tileset} tileset @param {Grid} from @param {Grid} to @param {Point[]} cells */
function describeChanges(tileset, from, to, cells) {
  /** @param {Grid} a @param {Grid} b */
  const onlyIn = (a, b) =>
    cells.flatMap(({ x, y }) =>
      namesIn(a.at(x, y)).filter((name) => !namesIn(b.at(x, y)).includes(name)),
    );
  const [added, removed] = [onlyIn(to, from), onlyIn(from, to)];
  const parts = [...new Set([...added, ...removed])].map((name) => {
    const [plus, minus] = [added, removed].map(
      (names) => names.filter((other) => other === name).length,
    );
    const change =
      plus === minus
        ? `${plus} moved`
        : [plus && `+${plus}`, minus && `−${minus}`].filter(Boolean).join(' ');
    return `${tileset.labelOf(name)} ${change}`;
  });
  return parts.join(' · ') || 'No change';
}

/** @param {Find} find */
const describeMeasures = ({
  moves,
  shortest,
  challenge,
  difficulty,
  is_harder: isHarder,
  cost,
  score: points,
}) => [
  !!challenge && figure('Challenge', count(challenge), CHALLENGE_HELP),
  !challenge &&
    difficulty !== undefined &&
    figure('Difficulty', (isHarder ? '≥ ' : '') + count(difficulty), DIFFICULTY_HELP),
  figure('Moves', (shortest ? '' : '≤ ') + count(lengthOf({ moves }))),
  cost !== undefined && cost !== lengthOf({ moves }) && figure('Cost', count(cost)),
  points !== undefined && figure('Score', score.format(points)),
];

/** @param {number} rank @param {CardOptions} options */
export function makeCard(rank, { actions, original, isAdopted }) {
  /** @type {Find | undefined} */
  let shown;
  /** @type {Action[]} */
  const takings = actions.map(({ label, run }) => ({
    label,
    run: (find) => {
      noteSolution(find.grid, find.moves, find.shortest);
      return run(find);
    },
  }));
  const preview = () => shown && openPreview(`Suggestion ${rank}`, shown, original?.(), takings);
  const stage = html('div', {
    class: 'stage',
    title: 'Play it, or watch its solution',
    click: preview,
  });
  const picture = new Picture(stage);
  const measures = html('div', { class: 'measures' });
  const changes = html('p', { class: 'note' });
  const buttons = [
    ...takings.map(({ label, run }, i) =>
      html('button', { class: i ? 'quiet' : '', click: () => shown && run(shown) }, label),
    ),
    html('button', { class: 'quiet', click: preview }, 'Try'),
  ];
  const node = html(
    'article',
    { class: 'card', 'aria-label': `Suggestion ${rank}` },
    html('span', { class: 'rank' }, String(rank)),
    stage,
    html(
      'footer',
      {},
      measures,
      html('div', { class: 'group' }, ...buttons.toReversed()),
      original && changes,
    ),
  );
  const isNew = makeChangeTest();

  /** @param {Find | undefined} find */
  function show(find) {
    const tileset = work.lastGame?.tileset;
    const isTaken = !!find && !!isAdopted?.(find);
    node.classList.toggle('adopted', isTaken);
    buttons[0].disabled = isTaken;
    setText(buttons[0], isTaken ? 'Adopted' : actions[0].label);
    if (!tileset || !isNew(find, tileset, preferences.blind)) return;
    shown = find;
    const from = original?.();
    const cells =
      from && find
        ? pointsIn(from.area).filter(({ x, y }) => from.at(x, y) !== find.grid.at(x, y))
        : [];
    node.classList.toggle('vacant', !find);
    picture.show(tileset, find?.grid, (pen, cell) => markCorners(pen, cell, cells));
    setChildren(measures, ...(find && !preferences.blind ? describeMeasures(find) : []));
    changes.title = from && find ? describeChanges(tileset, from, find.grid, cells) : '';
    setText(changes, changes.title);
  }
  return { node, show };
}
