/** Changes to the game's levels. The server writes each into the text. */
import { call, encodeFile } from './api.js';
import { changed } from './changes.js';
import { toast } from './dom.js';
import { plural } from './format.js';
import { Grid, commonest, holds } from './grid.js';
import { commit, gridOf, inTurn, noteCompilation, work } from './workspace.js';

/** @import { Board, Point } from './types.js' */
/** @import { Snapshot } from './workspace.js' */

const FIRST_SIZE = 7;

const levelCount = () => work.lastGame?.levels.length ?? 0;
const frozenByLevel = () => Array.from({ length: levelCount() }, (_, i) => work.frozen[i] ?? []);

/** @param {string} route @param {object} args @param {Partial<Snapshot>} changes */
async function edit(route, args, changes) {
  const { text } = work;
  const reply = await call(route, { text, ...args });
  if (text !== work.text) throw new Error('The source changed meanwhile. Please try again.');
  noteCompilation(reply.text, reply);
  commit({ text: reply.text, ...changes });
}

/** @param {number} first @param {number} removed @param {Board[]} boards @param {Point[]} [cells] To freeze in each. */
function splice(first, removed, boards, cells = [], level = first) {
  const frozen = frozenByLevel().toSpliced(first, removed, ...boards.map(() => cells));
  return edit('splice', { first: first + 1, removed, boards }, { frozen, level });
}

/** Those of the chosen level. */
export function frozenCells() {
  const grid = gridOf(work.level);
  return grid ? (work.frozen[work.level] ?? []).filter(({ x, y }) => holds(grid.area, x, y)) : [];
}

/** @param {Point[]} cells */
export function setFrozenCells(cells) {
  commit({ frozen: frozenByLevel().with(work.level, cells) });
}

/** Shows the chosen level like this, without changing the text yet. @param {Grid} grid */
export function sketchLevel(grid) {
  work.sketch = { level: work.level, grid };
  changed();
  return work.sketch;
}

/** @param {Grid} grid @param {Point[]} [cells] Its frozen cells. */
export function replaceLevel(grid, cells = frozenCells()) {
  const sketch = sketchLevel(grid);
  return inTurn(async () => {
    try {
      if (grid.key === work.lastGame?.levels[sketch.level]?.grid.key) return;
      await splice(sketch.level, 1, [grid.toBoard()], cells);
    } finally {
      if (work.sketch === sketch) work.sketch = undefined;
      changed();
    }
  });
}

/** After the chosen level, or last. @param {Grid} grid @param {{isLast?: boolean, stays?: boolean}} [how] */
export const insertLevel = (grid, { isLast = false, stays = false } = {}) =>
  inTurn(async () => {
    const place = isLast ? levelCount() : Math.min(work.level + 1, levelCount());
    await splice(place, 0, [grid.toBoard()], [], stays ? work.level : place);
    if (stays) toast(`Added as level ${place + 1}.`);
  });

/** An empty room, with the size and the walls of the chosen level. */
export function addLevel() {
  const tileset = work.lastGame?.tileset;
  if (!tileset) return;
  const model = gridOf(work.level) ?? Grid.make(FIRST_SIZE, FIRST_SIZE, () => tileset.background);
  const inside = { x: 1, y: 1, width: model.width - 2, height: model.height - 2 };
  const wall = commonest(
    model.tiles.filter((_, i) => !holds(inside, i % model.width, Math.floor(i / model.width))),
  );
  const floor = tileset.floorOf(model);
  insertLevel(Grid.make(model.width, model.height, (x, y) => (holds(inside, x, y) ? floor : wall)));
}

export const copyLevel = () =>
  inTurn(() => {
    const grid = gridOf(work.level);
    return grid && splice(work.level + 1, 0, [grid.toBoard()], frozenCells());
  });

export const deleteLevel = () =>
  inTurn(async () => {
    const { level } = work;
    if (!gridOf(level)) return;
    const count = work.lastGame?.levels[level].messages.length;
    await splice(level, 1, []);
    const messages = count ? `, with ${plural(count, 'message')}` : '';
    toast(`Deleted level ${level + 1}${messages}. Undo brings it back.`);
  });

/** The chosen one. @param {(from: number) => number} placeFor */
export const moveLevel = (placeFor) =>
  inTurn(() => {
    const from = work.level;
    const to = placeFor(from);
    if (to === from || !gridOf(to)) return undefined;
    const frozen = frozenByLevel();
    frozen.splice(to, 0, ...frozen.splice(from, 1));
    return edit('reorder', { level: from + 1, to: to + 1 }, { frozen, level: to });
  });

/** @param {File} file A Sokoban collection, or PuzzleScript levels. */
export const importLevels = (file) =>
  inTurn(async () => {
    const { boards } = await call('import', { text: work.text, file: await encodeFile(file) });
    await splice(levelCount(), 0, boards);
    toast(`Imported ${plural(boards.length, 'level')} from ${file.name}.`);
  });
