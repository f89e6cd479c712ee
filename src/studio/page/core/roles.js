/** What each rule is to each level, found in the background while the source is in sight. */
import { stream } from './api.js';
import { Cache } from './cache.js';
import { changed, makeChangeTest } from './changes.js';

/** @import { Game } from './game.js' */
/** @import { Role } from './types.js' */

/** For each search. A quick look at every level comes before a longer one at what it left open. */
const ROUNDS = [0.05, 1];

/** @type {Cache<string, {roles: Role[], seconds: number}>} */
const columns = new Cache(2000);
const rulesKeys = /** @type {WeakMap<Game, string>} */ (new WeakMap());
/** Short stand-ins for the texts of all of a game's rules. @type {Cache<string, string>} */
const ruleSets = new Cache(64);
let ruleSetCount = 0;
let controller = new AbortController();
const isNew = makeChangeTest();

/** A signature leaves out rules that only draw, and those have roles too. @param {Game} game @param {number} level */
function keyOf(game, level) {
  if (!rulesKeys.has(game)) {
    const texts = game.rules.map(({ text }) => text).join('\n');
    rulesKeys.set(
      game,
      ruleSets.get(texts, () => `${++ruleSetCount} `),
    );
  }
  const { signature, grid } = game.levels[level];
  return rulesKeys.get(game) + signature + grid.key;
}

/** By rule; undefined until they are known. @param {Game} game @param {number} level */
export const rolesIn = (game, level) => columns.peek(keyOf(game, level))?.roles;

/** @param {Game} game @param {number} first The level to begin with. @param {AbortSignal} signal */
async function survey(game, first, signal) {
  columns.room = Math.max(columns.room, 2 * game.levels.length);
  for (const seconds of ROUNDS) {
    const open = game.levels
      .map((_, i) => (first + i) % game.levels.length)
      .filter((level) => {
        const known = columns.peek(keyOf(game, level));
        return !known || (known.seconds < seconds && known.roles.includes('unknown'));
      });
    if (!open.length || signal.aborted) continue;
    const args = { text: game.text, seconds, levels: open.map((level) => level + 1) };
    await stream('roles', args, signal, ({ level, roles }) => {
      if (roles) columns.set(keyOf(game, level - 1), { roles, seconds });
      changed();
    });
  }
}

/** @param {Game | undefined} game undefined to stop. @param {number} chosenLevel */
export function surveyRoles(game, chosenLevel) {
  if (!isNew(game?.levels.map((_, level) => keyOf(game, level)).join())) return;
  controller.abort();
  controller = new AbortController();
  /* The marks are an extra: after a failure they are only missing. */
  if (game?.rules.length) survey(game, chosenLevel, controller.signal).catch(() => undefined);
}
