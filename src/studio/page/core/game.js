/** A text as the server compiled it. */
import { Cache } from './cache.js';
import { Grid } from './grid.js';
import { Tileset } from './tileset.js';

/** @import { GameDescription } from './types.js' */

/** Equal things are kept as one object, so that the views can tell cheaply what has changed. */
const tilesets = /** @type {Cache<string, Tileset>} */ (new Cache(16));
const mechanics = /** @type {Cache<string, symbol>} */ (new Cache(64));

/** The size of a screen, if the prelude gives one. @param {string} text */
function findFlickscreen(text) {
  const [prelude] = text.replace(/\([^]*?\)/g, '').split(/^\s*objects\b/im, 1);
  const size = /^\s*flickscreen\s+([1-9]\d*)\s*x\s*([1-9]\d*)/im.exec(prelude);
  return size ? { width: Number(size[1]), height: Number(size[2]) } : undefined;
}

/** @param {string} text @param {GameDescription} description */
export function makeGame(text, description) {
  const { objects, background, options, levels } = description;
  const looks = JSON.stringify([
    objects,
    description.sprite_width,
    background,
    options.background_color,
  ]);
  const aboveLevels = text.split('\n', levels.length ? levels[0].line - 1 : undefined).join('\n');
  return {
    ...description,
    text,
    tileset: tilesets.get(looks, () => new Tileset(description)),
    /** The same only for games in which any level plays the same. */
    mechanics: mechanics.get(aboveLevels, () => Symbol('mechanics')),
    flickscreen: findFlickscreen(aboveLevels),
    levels: levels.map(({ line, board, messages, signature }) => ({
      line,
      signature,
      messages,
      grid: Grid.fromBoard(board),
    })),
  };
}

/** @typedef {ReturnType<typeof makeGame>} Game */
