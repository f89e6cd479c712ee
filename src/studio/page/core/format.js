/** Numbers and verdicts in words. */
import { lengthOf } from './moves.js';

/** @import { Measure, Solution } from './types.js' */

const whole = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

/** @param {number} value */
export const count = (value) => (Math.abs(value) < 100_000 ? whole : compact).format(value);

/** @param {number} value @param {string} noun */
export const plural = (value, noun) => `${count(value)} ${noun}${value === 1 ? '' : 's'}`;

/** The shortest length, or its bounds. @param {Solution} solution */
export const lengthText = ({ moves, shortest, lower_bound: least }) =>
  shortest ? count(lengthOf({ moves })) : `${count(least)}–${count(lengthOf({ moves }))}`;

/** @param {Solution} solution */
export function verdictText(solution) {
  if (solution.verdict !== 'solvable') return solution.verdict;
  return solution.shortest ? plural(lengthOf(solution), 'move') : `${lengthText(solution)} moves`;
}

const SIGNS = { exact: '', 'at least': '≥ ', 'at most': '≤ ' };

/** @param {Measure} measure */
export const measureText = ({ certainty, number }) =>
  certainty === 'none' ? 'unknown' : SIGNS[certainty] + count(number);

/** @param {string} text */
export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** Rising numbers, with runs joined, as in "1, 3–5". @param {number[]} numbers */
export const listNumbers = (numbers) =>
  numbers
    .map((number, i) => {
      const [follows, leads] = [numbers[i - 1] === number - 1, numbers[i + 1] === number + 1];
      if (follows && leads) return '';
      if (follows && numbers[i - 2] === number - 2) return `–${number}`;
      return i ? `, ${number}` : String(number);
    })
    .join('');
