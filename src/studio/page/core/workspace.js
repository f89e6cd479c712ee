/**
 * The work in hand. The text is the only copy of the game: painting a level changes the text, so
 * one history serves the source and the level editor.
 */
import { call, messageOf } from './api.js';
import { Cache } from './cache.js';
import { changed } from './changes.js';
import { complain } from './dom.js';
import { makeGame } from './game.js';
import { History } from './history.js';

/** @import { Game } from './game.js' */
/** @import { Grid } from './grid.js' */
/** @import { Compilation, Diagnostic, Point } from './types.js' */

/**
 * @typedef {object} Snapshot What undo restores.
 * @property {string} text
 * @property {number} level From 0.
 * @property {Point[][]} frozen By level.
 */

/** @typedef {{text: string, diagnostics: Diagnostic[], game?: Game}} Compiled */

export const work = {
  text: '',
  level: 0,
  /** @type {Point[][]} */
  frozen: [],
  view: 'edit',
  /** The programs that the user has written or changed, by name. @type {Record<string, string>} */
  programs: {},
  programName: 'auto',
  /** The latest, which may be of an earlier text. @type {Compiled | undefined} */
  compiled: undefined,
  /** The latest that could run. @type {Game | undefined} */
  lastGame: undefined,
  /** A level that has been painted but is not in the text yet. @type {{level: number, grid: Grid} | undefined} */
  sketch: undefined,
};

/** @type {History<Snapshot>} */
export const history = new History(({ text }) => text.length);

const TYPING_PAUSE_MS = 80;
const compilations = /** @type {Cache<string, Compiled>} */ (new Cache(12));
let compileTimer = 0;
/** Whether the text was last changed by typing, in the view that is still in sight. */
let isTyping = false;
/** @type {Compiled | undefined} */
let steady;
let queue = Promise.resolve();

/** The game, unless the text has changed since it was compiled or cannot run. */
export const currentGame = () =>
  work.compiled?.text === work.text ? work.compiled.game : undefined;

/**
 * The game that is played and solved. While the user types, it stays at the last text that was no
 * worse than the one before, so a half-typed rule restarts nothing.
 */
export const steadyGame = () => steady?.game;

export const isHalfTyped = () => steady !== work.compiled;

/** The compiler passes over a rule that lacks its right side with only a warning. @param {Compiled} compiled */
const flawsOf = ({ diagnostics, game }) =>
  game
    ? diagnostics.filter(({ severity, message }) => severity === 'error' || /ignored/.test(message))
        .length
    : Infinity;

function settle() {
  const { compiled } = work;
  if (!isTyping || !steady || (compiled && flawsOf(compiled) <= flawsOf(steady))) steady = compiled;
}

/** As it is on the screen. @param {number} level */
export const gridOf = (level) =>
  work.sketch?.level === level ? work.sketch.grid : work.lastGame?.levels[level]?.grid;

/** The game and its chosen level, once every edit has reached both. */
export function settledLevel() {
  const game = currentGame();
  const grid = game?.levels[work.level]?.grid;
  return game && grid && !work.sketch ? { game, grid, number: work.level + 1 } : undefined;
}

/** @param {string} text @param {Compilation} compilation */
export function noteCompilation(text, { diagnostics, game }) {
  compilations.set(text, { text, diagnostics, game: game && makeGame(text, game) });
}

function adoptCompilation() {
  const compiled = compilations.peek(work.text);
  if (!compiled) return false;
  work.compiled = compiled;
  work.lastGame = compiled.game ?? work.lastGame;
  settle();
  if (compiled.game)
    work.level = Math.max(0, Math.min(work.level, compiled.game.levels.length - 1));
  changed();
  return true;
}

/** Brings `work.compiled` up to the text. */
export async function compile() {
  clearTimeout(compileTimer);
  if (adoptCompilation()) return;
  const { text } = work;
  try {
    noteCompilation(text, await call('compile', { text }));
    adoptCompilation();
  } catch (error) {
    const message = messageOf(error);
    if (text !== work.text) return;
    work.compiled = {
      text,
      diagnostics: [{ severity: 'error', line: 1, column: 1, length: 0, message }],
    };
    settle();
    changed();
  }
}

/** One step of the history. @param {Partial<Snapshot>} changes @param {boolean} [isTyped] */
export function commit(changes, isTyped = false) {
  const before = { text: work.text, level: work.level, frozen: work.frozen };
  history.record(before, { ...before, ...changes }, isTyped);
  Object.assign(work, changes);
  isTyping = isTyped;
  clearTimeout(compileTimer);
  if (!adoptCompilation()) compileTimer = setTimeout(compile, isTyped ? TYPING_PAUSE_MS : 0);
  changed();
}

/** Runs jobs one after another, so that each sees the text that the last left. @param {() => unknown} job */
export function inTurn(job) {
  queue = queue.then(job).then(changed, complain);
  return queue;
}

/** @param {Snapshot | undefined} snapshot */
function restore(snapshot) {
  Object.assign(work, snapshot);
  changed();
  return compile();
}

export const undo = () => inTurn(() => restore(history.undo()));
export const redo = () => inTurn(() => restore(history.redo()));

/** @param {number} level */
export function selectLevel(level) {
  if (!work.lastGame?.levels[level]) return;
  work.level = level;
  changed();
}

/** @param {string} view */
export function showView(view) {
  isTyping &&= view === work.view;
  work.view = view;
  settle();
  changed();
}
