/** The rules that fired in each turn of a playtest. */
import { html } from '../core/dom.js';
import { plural } from '../core/format.js';
import { showInSource } from './source.js';

/** @import { Game } from '../core/game.js' */
/** @import { Turn } from '../core/playtest.js' */
/** @import { Firing, Point } from '../core/types.js' */

/** @type {Record<string, string>} */
const MOVE_NAMES = {
  '': 'Start',
  u: '↑ Up',
  d: '↓ Down',
  l: '← Left',
  r: '→ Right',
  x: 'Action',
  t: 'Tick',
  z: 'Undo',
  s: 'Restart',
};
/** By their first and last characters. @type {Record<string, string>} */
const MOUSE_NAMES = {
  '[]': 'Click',
  '{}': 'Right click',
  '[>': 'Press',
  '{>': 'Right press',
  '<>': 'Drag to',
};

/** @param {string} move */
export const nameOfMove = (move) =>
  MOVE_NAMES[move] ?? `${MOUSE_NAMES[move[0] + move.at(-1)] ?? 'Release'} ${move.slice(1, -1)}`;

/** @param {Game} game @param {Firing[]} firings Of one rule. @param {(cells: Point[]) => void} point */
function describeRule(game, firings, point) {
  const { line } = firings[0];
  const directions = [...new Set(firings.map(({ direction }) => direction))].filter(Boolean);
  const facts = [
    `line ${line}`,
    directions.join(', '),
    firings.length > 1 && plural(firings.length, 'time'),
  ];
  return html(
    'button',
    {
      class: 'rule',
      title: 'Show in the source',
      click: () => showInSource(line),
      pointerenter: () => point(firings),
      pointerleave: () => point([]),
    },
    html('code', {}, game.rules.find((rule) => rule.line === line)?.text ?? ''),
    html('span', {}, facts.filter(Boolean).join(' · ')),
  );
}

/**
 * @param {Game} game @param {Turn} turn
 * @param {(cells: Point[]) => void} point Marks cells on the board.
 * @param {(() => void) | false} step Takes the turn apart, if it can be.
 */
export function describeTurn(game, { number, move, firings, firingCount }, point, step) {
  const lines = [...new Set(firings.map(({ line }) => line))];
  const unlisted = firingCount - firings.length;
  return html(
    'li',
    {},
    html(
      'header',
      {},
      html('span', { class: 'number' }, String(number)),
      html('strong', {}, move || !number ? nameOfMove(move) : 'Replayed'),
      !firingCount && html('span', {}, 'no rule fired'),
      unlisted > 0 && html('span', {}, `${unlisted} more not listed`),
      step &&
        html(
          'button',
          { class: 'link', 'aria-label': `Step through move ${number}`, click: step },
          'Step',
        ),
    ),
    ...lines.map((line) =>
      describeRule(
        game,
        firings.filter((firing) => firing.line === line),
        point,
      ),
    ),
  );
}
