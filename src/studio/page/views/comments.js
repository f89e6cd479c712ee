/** Ctrl+/ puts each chosen line in parentheses, or takes it out of them. */

/** @import { Editor } from 'codemirror' */

/** Whether it is one comment from end to end, which "(a) b (c)" is not. @param {string} line */
function isComment(line) {
  const text = line.trim();
  let depth = 0;
  for (let i = 0; i < text.length; i++) {
    depth += Number(text[i] === '(') - Number(text[i] === ')');
    if (depth <= 0) return i > 0 && i === text.length - 1;
  }
  return false;
}

/** @param {Editor} editor */
function chosenLines(editor) {
  const lines = new Set();
  for (const range of editor.listSelections()) {
    const [from, to] = [range.from(), range.to()];
    const last = to.line > from.line && to.ch === 0 ? to.line - 1 : to.line;
    for (let line = from.line; line <= last; line++)
      if (editor.getLine(line).trim()) lines.add(line);
  }
  return [...lines];
}

/** @param {Editor} editor */
export function toggleComment(editor) {
  const lines = chosenLines(editor);
  const areComments = lines.every((line) => isComment(editor.getLine(line)));
  editor.operation(() => {
    for (const line of lines) {
      const text = editor.getLine(line);
      const [start, end] = [text.search(/\S/), text.trimEnd().length];
      /** @param {string} put @param {number} from @param {number} to */
      const replace = (put, from, to) =>
        editor.replaceRange(put, { line, ch: from }, { line, ch: to });
      if (areComments) {
        const pad = Number(/^\( .* \)$/.test(text.trim()));
        replace('', end - 1 - pad, end);
        replace('', start, start + 1 + pad);
      } else {
        replace(' )', end, end);
        replace('( ', start, start);
      }
    }
  });
}
