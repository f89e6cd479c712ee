/** Completes names and keywords as they are typed, and at Ctrl+Space. */
import { work } from '../core/workspace.js';
import { COLOURS, HEADINGS, keywordsOf } from './syntax.js';

/** @import { Editor } from 'codemirror' */

const WORD_BEFORE = /[\p{L}\p{N}_]*$/u;
/** With fewer, the list would be in the way more often than it helps. */
const LETTERS_TO_OPEN = 2;

/** The legend's are read from the text, so that one can be used as soon as it is typed. */
function names() {
  const objects = work.lastGame?.objects.map(({ label }) => label) ?? [];
  const legend = work.text.matchAll(/^[ \t]*([\p{L}\p{N}_]{2,})[ \t]*=/gmu);
  return [...objects, ...Array.from(legend, ([, name]) => name)];
}

/** @param {string} section @param {string} before The line, up to the word. */
function wordsFor(section, before) {
  const isFirst = !before.trim();
  const headings = isFirst ? HEADINGS : [];
  if (section === '') {
    if (isFirst) return [...keywordsOf(section), ...headings];
    return /_color\s+$/i.test(before) ? COLOURS : [];
  }
  if (section === 'objects') return [...COLOURS, ...headings];
  if (section === 'levels') return isFirst ? ['message'] : [];
  return [...names(), ...keywordsOf(section), ...headings];
}

/** @param {Editor} editor @param {boolean} isAsked */
function findHints(editor, isAsked) {
  const to = editor.getCursor();
  const line = editor.getLine(to.line).slice(0, to.ch);
  const word = WORD_BEFORE.exec(line)?.[0].toLowerCase() ?? '';
  const from = { line: to.line, ch: line.search(WORD_BEFORE) };
  const { type, state } = editor.getTokenAt(to, true);
  const isProse = type === 'comment' || (type === 'string' && state.section !== '');
  const words = isProse ? [] : [...new Set(wordsFor(state.section, line.slice(0, from.ch)))];
  const list = words.filter((other) => other.toLowerCase().startsWith(word));
  /* After a whole word, Enter must start a new line. */
  const isWhole = list.some((other) => other.length === word.length);
  return { from, to, list: isAsked || (!isWhole && word.length >= LETTERS_TO_OPEN) ? list : [] };
}

/** @param {Editor} editor @param {boolean} [isAsked] */
export const complete = (editor, isAsked = true) =>
  editor.showHint({ hint: () => findHints(editor, isAsked), completeSingle: false });

/** @param {Editor} editor */
export function completeWhileTyping(editor) {
  editor.on('inputRead', (_editor, { text }) => {
    if (/^[\p{L}_]$/u.test(text.join('\n')) && !editor.state.completionActive)
      complete(editor, false);
  });
}
