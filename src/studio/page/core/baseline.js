/**
 * The version of the game that the present one is compared with. It is the game as this tab opened
 * it, until the user pins another. Saving does not move it.
 */
import { call } from './api.js';
import { changed } from './changes.js';
import { file } from './file.js';
import { makeGame } from './game.js';
import { load, store } from './storage.js';
import { steadyGame } from './workspace.js';

/** @import { Game } from './game.js' */

export const baseline = {
  /** @type {Game | undefined} */
  game: undefined,
  /** When the user pinned it, in milliseconds since 1970; 0 if they did not. */
  pinnedAt: 0,
};

const key = () => `baseline ${file.draftName}`;

/** A pinned one outlasts the tab. The other only outlasts a reload. */
export async function resumeBaseline() {
  const kept = load('sessionStorage', key()) ?? load('localStorage', key());
  const { text, pinnedAt } = kept ?? { text: file.base.text, pinnedAt: 0 };
  baseline.pinnedAt = pinnedAt;
  if (text === steadyGame()?.text) {
    baseline.game = steadyGame();
  } else {
    const { game } = await call('compile', { text }).catch(() => ({}));
    baseline.game = game?.levels.length ? makeGame(text, game) : steadyGame();
  }
  if (baseline.game) store('sessionStorage', key(), { text: baseline.game.text, pinnedAt });
  changed();
}

export function pinBaseline() {
  const game = steadyGame();
  if (!game) return;
  Object.assign(baseline, { game, pinnedAt: Date.now() });
  for (const place of /** @type {const} */ (['sessionStorage', 'localStorage']))
    store(place, key(), { text: game.text, pinnedAt: baseline.pinnedAt });
  changed();
}

const pairings = /** @type {WeakMap<Game, {old: Game, places: number[]}>} */ (new WeakMap());

/**
 * For each level, its place in the baseline, or -1 if it is new. A level is known by its board, so
 * it may have moved. One that was repainted is the unclaimed level that follows the same neighbour.
 * @param {Game} game @param {Game} old
 */
export function placesInBaseline(game, old) {
  const known = pairings.get(game);
  if (known?.old === old) return known.places;
  /** @type {Map<string, number[]>} */
  const byBoard = new Map();
  old.levels.forEach(({ grid }, i) => byBoard.set(grid.key, [...(byBoard.get(grid.key) ?? []), i]));
  const places = game.levels.map(({ grid }) => byBoard.get(grid.key)?.shift() ?? -1);
  const unclaimed = new Set([...byBoard.values()].flat());
  let next = 0;
  places.forEach((place, level) => {
    if (place < 0 && unclaimed.delete(next)) places[level] = next;
    if (places[level] >= 0) next = places[level] + 1;
  });
  pairings.set(game, { old, places });
  return places;
}
