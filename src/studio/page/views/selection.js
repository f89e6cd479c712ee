/**
 * Cells that are selected, and what can be done to them. Once lifted, they float: moving them on
 * brings back what they covered.
 */
import { changed } from '../core/changes.js';
import { toast } from '../core/dom.js';
import { Grid, namesIn, pointsIn, turned } from '../core/grid.js';
import { frozenCells, replaceLevel, sketchLevel } from '../core/levels.js';
import { gridOf, work } from '../core/workspace.js';

/** @import { Turn } from '../core/grid.js' */
/** @import { Area, Point } from '../core/types.js' */

/** @typedef {{under: Grid, piece: Grid}} Floating */

/** `key` is the level's with the selection in place. @type {{area: Area, level: number, key: string, floating?: Floating} | undefined} */
let selection;
/** @type {Grid | undefined} */
let clipboard;

/** A selection ends when its level is left, or is changed by anything else. */
export function selectedArea() {
  const isValid = selection?.level === work.level && selection.key === gridOf(work.level)?.key;
  return isValid ? selection?.area : undefined;
}

export const canPaste = () => clipboard !== undefined;

/** @param {Area} [area] */
export function select(area) {
  const grid = gridOf(work.level);
  selection = area && grid && { area, level: work.level, key: grid.key };
  changed();
}

/** @returns {Floating | undefined} */
function lift() {
  const [area, grid, tileset] = [selectedArea(), gridOf(work.level), work.lastGame?.tileset];
  if (!area || !grid || !tileset) return undefined;
  const floor = tileset.floorOf(grid);
  return (
    selection?.floating ?? {
      under: grid.painted(pointsIn(area), () => floor),
      piece: grid.cropped(area),
    }
  );
}

/** As near the corner as the level allows. @param {Floating} floating @param {Point} corner @param {boolean} [isFinal] */
function float(floating, corner, isFinal = true) {
  const { under, piece } = floating;
  const x = Math.max(0, Math.min(corner.x, under.width - piece.width));
  const y = Math.max(0, Math.min(corner.y, under.height - piece.height));
  const grid = under.stamped(piece, { x, y });
  selection = { area: { ...piece.area, x, y }, level: work.level, key: grid.key, floating };
  if (isFinal) replaceLevel(grid);
  else sketchLevel(grid);
}

/** @param {Point} corner @param {boolean} [isFinal] */
export function moveSelection(corner, isFinal) {
  const floating = lift();
  if (floating) float(floating, corner, isFinal);
}

/** Or the whole level, if nothing is selected. @param {Turn} turn */
export function turnSelection(turn) {
  const [floating, area, grid] = [lift(), selectedArea(), gridOf(work.level)];
  if (floating && area) float({ ...floating, piece: turned(floating.piece, turn) }, area);
  else if (grid)
    replaceLevel(
      turned(grid, turn),
      frozenCells().map((cell) => turn(cell, grid)),
    );
}

export function clearSelection() {
  const floating = lift();
  select();
  if (floating) replaceLevel(floating.under);
}

/** Or the whole level. */
export function copySelection() {
  clipboard = lift()?.piece ?? gridOf(work.level);
  if (clipboard)
    toast(`Copied ${clipboard.width} × ${clipboard.height} cells. Paste them into any level.`);
  changed();
}

/** The level grows if it is too small. @param {Point} corner */
export function paste(corner) {
  const [grid, tileset] = [gridOf(work.level), work.lastGame?.tileset];
  if (!clipboard || !grid || !tileset) return;
  const floor = tileset.floorOf(grid);
  const known = clipboard.tiles.map((tile) =>
    tileset.add(
      floor,
      namesIn(tile).filter((name) => tileset.objects.has(name)),
    ),
  );
  const piece = new Grid(clipboard.width, clipboard.height, known);
  const area = {
    x: 0,
    y: 0,
    width: Math.max(grid.width, piece.width),
    height: Math.max(grid.height, piece.height),
  };
  float({ under: grid.cropped(area, () => floor), piece }, corner);
}
