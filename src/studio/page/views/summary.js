/** What is known of the chosen level, above every view. */
import { makeChangeTest, watch } from '../core/changes.js';
import { byId, html, icon, onClick, setChildren, setText } from '../core/dom.js';
import { capitalised, lengthText, measureText, plural } from '../core/format.js';
import { preferences } from '../core/preferences.js';
import { factsAbout, isOpen, judging, searchLonger } from '../core/verdicts.js';
import { gridOf, steadyGame, work } from '../core/workspace.js';
import { badge, figure } from './widgets.js';

/** @import { Facts } from '../core/verdicts.js' */

export const DIFFICULTY_HELP = 'The fewest states that breadth-first, A* or greedy search expands.';

/** @param {Facts | undefined} facts @param {boolean} isSearching */
function describe(facts, isSearching) {
  const solution = facts?.solution;
  if (!solution) return [badge('pending', 'Solving')];
  const { verdict, reason, lower_bound: least } = solution;
  if (verdict === 'solvable') {
    return [
      badge(verdict, 'Solvable'),
      figure(
        'Shortest',
        solution.shortest ? plural(least, 'move') : `${lengthText(solution)} moves`,
      ),
      figure('Difficulty', facts.difficulty ? measureText(facts.difficulty) : '…', DIFFICULTY_HELP),
    ];
  }
  const isPending = verdict === 'unknown' && isSearching;
  return [
    isPending ? badge('pending', 'Solving') : badge(verdict, capitalised(verdict)),
    verdict === 'unknown' && least > 1 && figure('Shortest', `≥ ${plural(least, 'move')}`),
    !isPending && html('p', { class: 'note', title: reason }, capitalised(reason)),
  ];
}

const isNew = makeChangeTest();

function show() {
  const grid = steadyGame() && gridOf(work.level);
  const facts = factsAbout(work.level);
  const questions = /** @type {const} */ (['verdict', 'shortest', 'difficulty']);
  const open = facts ? questions.filter((question) => isOpen(facts, question)) : [];
  const isSearching =
    judging.isBusy && open.some((question) => facts && facts.tried[question] < facts.patience);
  setText(byId('level-name'), grid ? `Level ${work.level + 1}` : 'No level');
  byId('search-longer').hidden =
    preferences.blind || isSearching || !open.length || !facts?.solution;
  if (!isNew(!grid, facts?.solution, facts?.difficulty, isSearching, preferences.blind)) return;
  const blind = html('p', { class: 'note blind' }, icon('blind'), 'Blind mode: solve it yourself');
  setChildren(
    byId('facts'),
    ...(!grid ? [] : preferences.blind ? [blind] : describe(facts, isSearching)),
  );
}

export function startSummary() {
  onClick('search-longer', searchLonger);
  watch(show);
}
