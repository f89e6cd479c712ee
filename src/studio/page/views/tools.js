/** The level editor's tools. Each turns a press, and the drag that follows it, into an edit. */
import { changed } from '../core/changes.js';
import { areaBetween, holds, lineBetween, namesIn, pointsIn } from '../core/grid.js';
import { frozenCells, replaceLevel, setFrozenCells, sketchLevel } from '../core/levels.js';
import { inTurn } from '../core/workspace.js';
import { brush, pickBrush } from './palette.js';
import { moveSelection, select, selectedArea } from './selection.js';

/** @import { Grid } from '../core/grid.js' */
/** @import { Tileset } from '../core/tileset.js' */
/** @import { Point } from '../core/types.js' */

/**
 * @typedef {{grid: Grid, tileset: Tileset, start: Point, erases: boolean}} Press
 * @typedef {{drag(to: Point): void, end(): void, frozen?: Point[]}} Stroke `drag` is called for the start too.
 * @typedef {{name: string, label: string, key: string, help: string, begin(press: Press): Stroke}} Tool
 */

/** @param {Press} press @returns {(tile: string) => string} */
function paintFor({ tileset, erases }) {
  const names = namesIn(brush.tile);
  if (erases) return (tile) => tileset.bare(tile);
  return (tile) => tileset.add(brush.adds ? tile : tileset.bare(tile), names);
}

/** @param {Press} press @param {(to: Point) => Point[]} cellsTo All that the stroke covers. @returns {Stroke} */
function paintStroke(press, cellsTo) {
  const paint = paintFor(press);
  let { grid } = press;
  return {
    drag: (to) => sketchLevel((grid = press.grid.painted(cellsTo(to), paint))),
    end: () => replaceLevel(grid),
  };
}

/** @param {Press} press */
function freehand(press) {
  let trail = [press.start];
  return paintStroke(
    press,
    (to) => (trail = trail.concat(lineBetween(trail[trail.length - 1], to))),
  );
}

/** @param {Press} press @returns {Stroke} */
function selectOrMove({ start }) {
  const area = selectedArea();
  if (!area || !holds(area, start.x, start.y)) {
    return { drag: (to) => select(areaBetween(start, to)), end() {} };
  }
  /** @type {Point} */
  let corner = area;
  return {
    drag(to) {
      corner = { x: area.x + to.x - start.x, y: area.y + to.y - start.y };
      moveSelection(corner, false);
    },
    end: () => moveSelection(corner),
  };
}

/** @param {Press} press @returns {Stroke} */
function freeze({ start, erases }) {
  const before = frozenCells();
  const thaws = erases || before.some(({ x, y }) => x === start.x && y === start.y);
  /** @type {Stroke} */
  const stroke = {
    drag(to) {
      const area = areaBetween(start, to);
      stroke.frozen = [
        ...before.filter(({ x, y }) => !holds(area, x, y)),
        ...(thaws ? [] : pointsIn(area)),
      ];
      changed();
    },
    end: () => inTurn(() => setFrozenCells(stroke.frozen ?? before)),
  };
  return stroke;
}

/** @type {Tool[]} */
export const TOOLS = [
  {
    name: 'paint',
    label: 'Paint',
    key: 'B',
    help: 'Drag to paint. Right-click erases, and Alt-click picks.',
    begin: freehand,
  },
  {
    name: 'box',
    label: 'Box',
    key: 'R',
    help: 'Drag to paint a rectangle.',
    begin: (press) => paintStroke(press, (to) => pointsIn(areaBetween(press.start, to))),
  },
  {
    name: 'fill',
    label: 'Fill',
    key: 'G',
    help: 'Click to paint all connected cells of one kind.',
    begin: (press) => paintStroke(press, () => press.grid.region(press.start)),
  },
  {
    name: 'erase',
    label: 'Erase',
    key: 'E',
    help: 'Drag to leave only the background.',
    begin: (press) => freehand({ ...press, erases: true }),
  },
  {
    name: 'pick',
    label: 'Pick',
    key: 'I',
    help: 'Click a cell to paint with it.',
    begin: ({ grid, start }) => ({ drag() {}, end: () => pickBrush(grid.at(start.x, start.y)) }),
  },
  {
    name: 'select',
    label: 'Select',
    key: 'M',
    help: 'Drag to select, then drag the selection to move it.',
    begin: selectOrMove,
  },
  {
    name: 'freeze',
    label: 'Freeze',
    key: 'F',
    help: 'Drag over cells that Transform must leave alone. Drag again to thaw.',
    begin: freeze,
  },
];
