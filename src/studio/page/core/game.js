/** A text as the server compiled it. */
import { Cache } from './cache.js';
import { Grid } from './grid.js';
import { Tileset } from './tileset.js';

/** @import { GameDescription } from './types.js' */

/** Equal things are kept as one object, so that the views can tell cheaply what has changed. */
const tilesets = /** @type {Cache<string, Tileset>} */ (new Cache(16));
const mechanics = /** @type {Cache<string, symbol>} */ (new Cache(64));

/** @param {string} text @param {GameDescription} description */
export function makeGame(text, description) {
  const { objects, background, options, levels } = description;
  const looks = JSON.stringify([objects, background, options.background_color]);
  const aboveLevels = text.split('\n', levels.length ? levels[0].line - 1 : undefined).join('\n');
  return {
    ...description,
    text,
    tileset: tilesets.get(looks, () => new Tileset(description)),
    /** The same only for games in which any level plays the same. */
    mechanics: mechanics.get(aboveLevels, () => Symbol('mechanics')),
    levels: levels.map(({ line, board, messages }) => ({
      line,
      messages,
      grid: Grid.fromBoard(board),
    })),
  };
}

/** @typedef {ReturnType<typeof makeGame>} Game */
