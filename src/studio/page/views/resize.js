/** Changing a level's size. */
import { makeChangeTest, watch } from '../core/changes.js';
import { byId, control, html, setChildren } from '../core/dom.js';
import { commonest, pointsIn } from '../core/grid.js';
import { frozenCells, replaceLevel } from '../core/levels.js';
import { gridOf, work } from '../core/workspace.js';
import { dress } from './widgets.js';

/** @typedef {Partial<Record<'top' | 'bottom' | 'left' | 'right', number>>} Margins */

/** New cells are like most of the edge that they adjoin, so a wall stays a wall. @param {Margins} margins */
function grow({ top = 0, bottom = 0, left = 0, right = 0 }) {
  const grid = gridOf(work.level);
  if (!grid) return;
  const area = {
    x: -left,
    y: -top,
    width: grid.width + left + right,
    height: grid.height + top + bottom,
  };
  if (area.width < 1 || area.height < 1) return;
  const edge =
    left || right
      ? { ...grid.area, x: left ? 0 : grid.width - 1, width: 1 }
      : { ...grid.area, y: top ? 0 : grid.height - 1, height: 1 };
  const tile = commonest(pointsIn(edge).map(({ x, y }) => grid.at(x, y)));
  replaceLevel(
    grid.cropped(area, () => tile),
    frozenCells().map(({ x, y }) => ({ x: x + left, y: y + top })),
  );
}

/** @param {string} side */
function makeEdge(side) {
  const line = side === 'top' || side === 'bottom' ? 'row' : 'column';
  /** @param {string} picture @param {string} verb @param {number} by */
  const button = (picture, verb, by) =>
    dress(
      html('button', {
        class: 'quiet',
        'data-icon': picture,
        'aria-label': `${verb} a ${line} at the ${side}`,
        click: () => grow({ [side]: by }),
      }),
    );
  return html(
    'div',
    {},
    html('span', {}, side),
    button('minus', 'Remove', -1),
    button('plus', 'Add', 1),
  );
}

export function startResize() {
  setChildren(byId('edges'), ...['left', 'top', 'right', 'bottom'].map(makeEdge));
  for (const [name, side] of /** @type {const} */ ([
    ['width', 'right'],
    ['height', 'bottom'],
  ])) {
    const field = control(name);
    const size = () => gridOf(work.level)?.[name] ?? 0;
    const isNew = makeChangeTest();
    field.addEventListener('change', () => {
      if (field.reportValidity()) grow({ [side]: field.valueAsNumber - size() });
    });
    watch(() => isNew(size(), work.level) && (field.valueAsNumber = size()));
  }
}
