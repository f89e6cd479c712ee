/** What a designer asks of the position in play: a win, the next checkpoint, different solutions. */
import { messageOf, stream } from '../core/api.js';
import { changed, makeChangeTest } from '../core/changes.js';
import { byId, html, onClick, setChildren, setText } from '../core/dom.js';
import { capitalised, plural } from '../core/format.js';
import { preferences } from '../core/preferences.js';

/** @import { Playtest } from '../core/playtest.js' */

/**
 * @typedef {object} Answer
 * @property {string} verdict
 * @property {string} reason
 * @property {{moves: string, length: number, difference?: string}[]} solutions
 * @property {boolean} [checkpoint] The moves lead to one, and not to the win.
 * @property {boolean} [no_other]
 */

/**
 * @typedef {object} Question
 * @property {Playtest} playtest
 * @property {string} from The moves that lead to its position.
 * @property {{until?: string, solutions?: number}} asked
 * @property {AbortController} search
 * @property {Answer} [answer]
 */

const SECONDS = 20;
const SOLUTIONS = 4;

const isNewAnswer = makeChangeTest();
/** @type {Question | undefined} */
let question;

function dropQuestion() {
  question?.search.abort();
  question = undefined;
}

/** @param {Playtest | undefined} playtest @param {Question['asked']} asked */
async function ask(playtest, asked) {
  dropQuestion();
  if (!playtest) return;
  /** @type {Question} */
  const mine = { playtest, from: playtest.moves, asked, search: new AbortController() };
  const args = { ...playtest.place, ...asked, moves: mine.from, seconds: SECONDS };
  question = mine;
  playtest.pause();
  try {
    await stream('solve', args, mine.search.signal, (answer) => (mine.answer = answer));
  } catch (error) {
    mine.answer = { verdict: 'unknown', reason: messageOf(error), solutions: [] };
  }
  changed();
}

/** @param {Question} question */
function summary({ asked, answer }) {
  if (!answer) return 'Searching…';
  if (answer.verdict === 'unknown') return `No answer: ${answer.reason}.`;
  if (answer.verdict === 'unsolvable')
    return asked.until
      ? 'Neither a new checkpoint nor the win can be reached from here.'
      : 'There is no way to win from here.';
  if (answer.no_other) return 'No other solution differs in what it does.';
  return answer.solutions.length < (asked.solutions ?? 1)
    ? 'No other was found, though there may be one.'
    : '';
}

/**
 * @param {Playtest} playtest
 * @param {(from: string, moves: string) => void} watchSolution Shows it in the scrubber.
 */
export function showQuestions(playtest, watchSolution) {
  /* Watching a solution keeps the answer, but a move of one's own makes it stale. */
  const hasMoved = playtest.scrubbed === undefined && playtest.moves !== question?.from;
  if (playtest !== question?.playtest || hasMoved || preferences.blind) dropQuestion();
  byId('questions').hidden = !!preferences.blind;
  byId('ask-checkpoint').hidden = !playtest.game.rules.some(({ text }) =>
    /\bcheckpoint\b[^\]]*$/i.test(text),
  );
  setText(byId('answer-status'), question ? summary(question) : '');
  if (!isNewAnswer(question?.answer)) return;
  const { from = '', answer } = question ?? {};
  const goal = answer?.checkpoint ? 'to a checkpoint' : 'to the win';
  const buttons = (answer?.solutions ?? []).map(({ moves, length, difference }) =>
    html(
      'button',
      { class: 'rule', title: 'Watch it', click: () => watchSolution(from, moves) },
      html('strong', {}, `${plural(length, 'move')} ${goal}`),
      !!difference && html('span', {}, capitalised(difference)),
    ),
  );
  setChildren(byId('answers'), ...buttons);
}

/** @param {() => Playtest | undefined} inSight */
export function startQuestions(inSight) {
  onClick('ask-win', () => ask(inSight(), {}));
  onClick('ask-checkpoint', () => ask(inSight(), { until: 'checkpoint' }));
  onClick('ask-solutions', () => ask(inSight(), { solutions: SOLUTIONS }));
}
