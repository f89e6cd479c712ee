/** A mark in the gutter beside each rule, which says what the levels need it for. */
import { makeChangeTest } from '../core/changes.js';
import { html } from '../core/dom.js';
import { listNumbers } from '../core/format.js';
import { rolesIn } from '../core/roles.js';

/** @import { Editor } from 'codemirror' */
/** @import { Game } from '../core/game.js' */
/** @import { Role } from '../core/types.js' */

export const ROLE_GUTTER = 'roles';

/** The first that applies to some level gives the mark. @type {[Role, string, string][]} */
const ROLES = [
  ['needed', '', 'Needed in'],
  ['bypassed', '●', 'Used, but can be bypassed in'],
  ['restricts', '●', 'Rules out another solution in'],
  ['fires', '●', 'Fires, but is not needed in'],
  ['idle', '○', 'Could fire, but the solution does without it in'],
  ['unknown', '?', 'Not yet known in'],
  ['never', '×', 'Can never fire in'],
];

/** @param {(Role | undefined)[]} roles By level. @param {number} chosen */
function makeMark(roles, chosen) {
  const found = ROLES.map(([role, sign, phrase]) => ({
    role,
    sign,
    phrase,
    levels: roles.flatMap((other, i) => ((other ?? 'unknown') === role ? [i + 1] : [])),
  })).filter(({ levels }) => levels.length);
  const [{ role, sign, levels }] = found;
  const title = found
    .map(
      (kind) =>
        `${kind.phrase} level${kind.levels.length > 1 ? 's' : ''} ${listNumbers(kind.levels)}.`,
    )
    .join('\n');
  const here = roles[chosen] === 'needed' ? ' here' : '';
  return html('span', { class: `role ${role}-role${here}`, title }, sign || String(levels.length));
}

const isNew = makeChangeTest();

/** @param {Editor} editor Its text is the game's. @param {Game | undefined} game undefined for no marks. @param {number} chosen */
export function markRules(editor, game, chosen) {
  const columns = game?.levels.map((_, level) => rolesIn(game, level)) ?? [];
  if (!isNew(game, chosen, ...columns)) return;
  editor.operation(() => {
    editor.clearGutter(ROLE_GUTTER);
    if (!columns.some(Boolean)) return;
    game?.rules.forEach(({ line }, rule) => {
      const roles = columns.map((column) => column?.[rule]);
      editor.setGutterMarker(line - 1, ROLE_GUTTER, makeMark(roles, chosen));
    });
  });
}
