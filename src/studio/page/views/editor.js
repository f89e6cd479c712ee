/** The level editor: its canvas, and the pointer and keys on it. */
import { changed, makeChangeTest, watch } from '../core/changes.js';
import { byId, control, isTyping, onClick, setText } from '../core/dom.js';
import { TURNS, holds } from '../core/grid.js';
import { frozenCells } from '../core/levels.js';
import { currentGame, gridOf, work } from '../core/workspace.js';
import { chordOf } from './keys.js';
import { drawScreens, drawTags } from './marks.js';
import { startPalette, stepBrush } from './palette.js';
import { Picture, frost, outline } from './picture.js';
import { startResize } from './resize.js';
import * as selection from './selection.js';
import { TOOLS } from './tools.js';
import { makeSegments } from './widgets.js';

/** @import { Grid } from '../core/grid.js' */
/** @import { Point } from '../core/types.js' */
/** @import { Stroke } from './tools.js' */

const RIGHT_BUTTON = 2;
const SMALLEST_RULED_CELL = 15;

const stage = byId('edit-stage');
const picture = new Picture(stage);
let toolName = 'paint';
/** @type {Stroke | undefined} */
let stroke;
/** @type {Point | undefined} */
let cursor;

/** @param {string} name */
const toolCalled = (name) => TOOLS.find((tool) => tool.name === name) ?? TOOLS[0];

/** @param {string} name */
function chooseTool(name) {
  toolName = name;
  if (name !== 'select') selection.select();
  changed();
}

/** @param {Grid} grid @param {Point} point */
const within = (grid, { x, y }) => ({
  x: Math.max(0, Math.min(x, grid.width - 1)),
  y: Math.max(0, Math.min(y, grid.height - 1)),
});

/** @param {string} name @param {Point} start @param {boolean} erases */
function begin(name, start, erases) {
  const [grid, game] = [gridOf(work.level), currentGame()];
  if (!grid || !game || stroke || !holds(grid.area, start.x, start.y)) return;
  stroke = toolCalled(name).begin({ grid, tileset: game.tileset, start, erases });
  stroke.drag(start);
}

function end() {
  stroke?.end();
  stroke = undefined;
}

function followPointer() {
  stage.addEventListener('contextmenu', (event) => event.preventDefault());
  stage.addEventListener('pointerdown', (event) => {
    if (event.target !== picture.canvas) return selection.select();
    stage.setPointerCapture(event.pointerId);
    return begin(
      event.altKey ? 'pick' : toolName,
      picture.cellAt(event),
      event.button === RIGHT_BUTTON,
    );
  });
  stage.addEventListener('pointermove', (event) => {
    const grid = gridOf(work.level);
    const cell =
      grid && (stroke || event.target === picture.canvas)
        ? within(grid, picture.cellAt(event))
        : undefined;
    if (cell?.x === cursor?.x && cell?.y === cursor?.y) return;
    cursor = cell;
    if (cell) stroke?.drag(cell);
    show();
  });
  stage.addEventListener('pointerup', end);
  stage.addEventListener('lostpointercapture', end);
}

/** @param {number} dx @param {number} dy */
function nudge(dx, dy) {
  const [area, grid] = [selection.selectedArea(), gridOf(work.level)];
  if (area) selection.moveSelection({ x: area.x + dx, y: area.y + dy });
  else if (grid)
    cursor = cursor ? within(grid, { x: cursor.x + dx, y: cursor.y + dy }) : { x: 0, y: 0 };
  stage.focus();
  show();
}

/** @type {Record<string, () => void>} */
const KEYS = {
  ArrowLeft: () => nudge(-1, 0),
  ArrowRight: () => nudge(1, 0),
  ArrowUp: () => nudge(0, -1),
  ArrowDown: () => nudge(0, 1),
  ' ': () => {
    if (cursor) begin(toolName, cursor, false);
    end();
  },
  '[': () => stepBrush(-1),
  ']': () => stepBrush(1),
  'Ctrl+A': () => {
    chooseTool('select');
    selection.select(gridOf(work.level)?.area);
  },
  'Ctrl+X': () => {
    selection.copySelection();
    selection.clearSelection();
  },
  Delete: selection.clearSelection,
  Backspace: selection.clearSelection,
  Escape: () => selection.select(),
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  const chord = chordOf(event);
  /* A stroke belongs to the level that it began on, so nothing may change that under it. */
  if (stroke) return event.preventDefault();
  if (byId('view-edit').hidden || isTyping(event) || (chord === ' ' && event.target !== stage))
    return undefined;
  if (KEYS[chord]) event.preventDefault();
  return KEYS[chord]?.();
}

/** @param {CanvasRenderingContext2D} pen @param {number} cell */
function drawOverlay(pen, cell) {
  const { width, height } = pen.canvas;
  pen.fillStyle = '#8080803a';
  for (let at = cell; cell >= SMALLEST_RULED_CELL && at < Math.max(width, height); at += cell) {
    pen.fillRect(at, 0, 1, height);
    pen.fillRect(0, at, width, 1);
  }
  const [grid, game] = [gridOf(work.level), work.lastGame];
  if (grid && game) drawTags(pen, cell, game.tileset, grid);
  if (game?.flickscreen) drawScreens(pen, cell, game.flickscreen);
  frost(pen, cell, stroke?.frozen ?? frozenCells());
  const area = selection.selectedArea();
  if (cursor) outline(pen, cell, cursor, '#ffffffcc');
  if (area) outline(pen, cell, area, '#ffd23f');
}

/** Drawing is slow without a graphics card, and most changes leave the board as it is. */
const isNewPicture = makeChangeTest();

function show() {
  const [grid, game] = [gridOf(work.level), work.lastGame];
  if (work.view !== 'edit' || !grid || !game) return;
  if (cursor && !holds(grid.area, cursor.x, cursor.y)) cursor = undefined;
  const frozen = stroke?.frozen ?? frozenCells();
  const marks = JSON.stringify([cursor, selection.selectedArea(), frozen, game.flickscreen]);
  if (isNewPicture(game.tileset, grid.key, marks)) picture.show(game.tileset, grid, drawOverlay);
  setText(byId('tool-help'), toolCalled(toolName).help);
  setText(
    byId('cell-info'),
    cursor
      ? `${game.tileset.describe(grid.at(cursor.x, cursor.y))} · ${cursor.x}, ${cursor.y}`
      : '',
  );
  control('paste').disabled = !selection.canPaste();
}

/** @param {number} scale 0 to fit. */
function zoomTo(scale) {
  picture.zoom = scale;
  picture.draw();
}

export function startEditor() {
  makeSegments(
    'tools',
    TOOLS.map((tool) => ({ ...tool, icon: tool.name })),
    () => toolName,
    chooseTool,
  );
  startPalette(() => ['box', 'fill'].includes(toolName) || chooseTool('paint'));
  startResize();
  followPointer();
  addEventListener('keydown', onKey);
  for (const [name, turn] of Object.entries(TURNS))
    onClick(name, () => selection.turnSelection(turn));
  onClick('copy', selection.copySelection);
  onClick('paste', () => {
    chooseTool('select');
    selection.paste(cursor ?? { x: 0, y: 0 });
  });
  onClick('zoom-in', () => zoomTo(Math.ceil(picture.scale * 1.25)));
  onClick('zoom-out', () => zoomTo(Math.max(1, Math.floor(picture.scale / 1.25))));
  onClick('zoom-fit', () => zoomTo(0));
  watch(show);
}
