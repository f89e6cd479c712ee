/** Stepping through one move of a playtest, with the board after each rule. */
import { call } from '../core/api.js';
import { changed, makeChangeTest } from '../core/changes.js';
import { byId, complain, control, html, onClick, setChildren, setText } from '../core/dom.js';
import { plural } from '../core/format.js';
import { Grid, pointsIn } from '../core/grid.js';
import { movesIn } from '../core/moves.js';
import { drawArrows, drawTags } from './marks.js';
import { outline } from './picture.js';
import { pointAtLine } from './source.js';

/** @import { Game } from '../core/game.js' */
/** @import { Playtest } from '../core/playtest.js' */
/** @import { Area, Step } from '../core/types.js' */
/** @import { Picture } from './picture.js' */

/** @type {{steps: Step[], view: Area, isCutShort: boolean, playtest: Playtest, moves: string} | undefined} */
let stepping;
let place = 0;
const scrubber = control('step-scrubber');
const isNew = makeChangeTest();

/** Undo, restart and the level's start have no turn to take apart. @param {string} move */
export const canStep = (move) => /^[udlrxt]$/.test(move);

/** @param {Playtest} playtest @param {number} number Of the move, from 1. */
export async function stepThrough(playtest, number) {
  const { moves } = playtest;
  const list = movesIn(moves);
  const args = {
    ...playtest.place,
    moves: list.slice(0, number - 1).join(''),
    move: list[number - 1],
  };
  playtest.pause();
  try {
    const { steps, view, cut_short: isCutShort } = await call('steps', args);
    stepping = { steps, view, isCutShort, playtest, moves };
    goTo(0);
  } catch (error) {
    complain(error);
  }
}

/** @param {number} wanted */
function goTo(wanted) {
  place = Math.max(0, Math.min(wanted, (stepping?.steps.length ?? 1) - 1));
  changed();
}

/** @param {Step} step @param {Game} game */
function describe({ kind, turn, line, firings, movements }, game) {
  const again = turn ? `Again ${turn} · ` : '';
  if (kind === 'rule')
    return [
      html('strong', {}, `${again}Line ${line}`),
      firings.length > 1 && html('span', {}, plural(firings.length, 'time')),
      html('code', {}, game.rules.find((rule) => rule.line === line)?.text ?? ''),
    ];
  const text = {
    input: movements.length ? 'The input is given to the player' : 'The turn begins',
    movement: 'Objects move where they can',
    end: stepping?.isCutShort ? 'The end, after steps that are not shown' : 'The end of the move',
  }[kind];
  return [html('strong', {}, (kind === 'end' ? '' : again) + text)];
}

/** @param {Picture} picture @param {Game} game @param {Area} view */
function draw(picture, { tileset }, view) {
  const { steps = [] } = stepping ?? {};
  const [grid, before] = [place, Math.max(0, place - 1)].map((i) =>
    Grid.fromBoard(steps[i].board).cropped(view),
  );
  const changes = pointsIn(grid.area).filter(({ x, y }) => grid.at(x, y) !== before.at(x, y));
  const { firings, movements } = steps[place];
  /** @template {{x: number, y: number}} T @param {T} point */
  const inView = (point) => ({ ...point, x: point.x - view.x, y: point.y - view.y });
  picture.show(tileset, grid, (pen, cell) => {
    drawTags(pen, cell, tileset, grid);
    for (const point of changes) outline(pen, cell, point, '#ff5fb8');
    for (const point of firings) outline(pen, cell, inView(point), '#ffd23f');
    drawArrows(pen, cell, movements.map(inView));
  });
}

/** Gives whether it has taken over the picture. A new move ends it. @param {Playtest} playtest @param {Picture} picture */
export function showStep(playtest, picture) {
  if (stepping?.playtest !== playtest || stepping.moves !== playtest.moves) stepping = undefined;
  const step = stepping?.steps[place];
  byId('stepper').hidden = !step;
  if (!isNew(step)) return !!step;
  pointAtLine(step?.line ?? 0);
  if (!stepping || !step) return false;
  const last = stepping.steps.length - 1;
  scrubber.max = String(last);
  scrubber.valueAsNumber = place;
  control('step-back').disabled = place === 0;
  control('step-on').disabled = place === last;
  setText(byId('step-count'), `${place + 1} / ${last + 1}`);
  setChildren(byId('step-text'), ...describe(step, playtest.game));
  draw(picture, playtest.game, stepping.view);
  return true;
}

export function startStepper() {
  onClick('step-back', () => goTo(place - 1));
  onClick('step-on', () => goTo(place + 1));
  onClick('step-close', () => {
    stepping = undefined;
    changed();
  });
  scrubber.addEventListener('input', () => goTo(scrubber.valueAsNumber));
}
