/** How far the player has come, which the browser keeps for each page and title. */
import { load, store } from '../core/storage.js';

/** @import { Game } from '../core/game.js' */

/**
 * @typedef {object} Place
 * @property {number} screen From 0, among the game's messages and levels.
 * @property {string} seed
 * @property {string} moves Those that reach the latest checkpoint.
 */

/** @param {Game} game */
const keyOf = (game) => `progress ${location.pathname} ${game.title}`;

/** Moves are good only for the text that they were made in. @param {string} text */
function hashOf(text) {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x1000193);
  return hash;
}

/** As in the original, chance falls differently in each play. @param {number} screen @returns {Place} */
export const startOf = (screen) => ({ screen, seed: String(Math.random()), moves: '' });

/** @param {Game} game @returns {Place | undefined} */
export function loadProgress(game) {
  const { place, hash } = load('localStorage', keyOf(game)) ?? {};
  if (!game.screens[place?.screen]) return undefined;
  return hash === hashOf(game.text) ? place : startOf(place.screen);
}

/** The very start, and the end, leave nothing to continue. @param {Game} game @param {Place} place */
export function saveProgress(game, place) {
  const isMidway =
    place.screen < game.screens.length &&
    (place.screen !== game.first_screen || place.moves !== '');
  store('localStorage', keyOf(game), isMidway ? { place, hash: hashOf(game.text) } : {});
}
