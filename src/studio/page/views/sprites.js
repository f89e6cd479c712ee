/**
 * Shows each sprite's digits, and the colours above them, in their own colours. These come from the
 * compiled sprite, so the page needs to know no palette.
 */

/** @import { Editor, LineHandle } from 'codemirror' */

/** By the lines that they are for, a colour for each digit. @type {WeakMap<LineHandle, string[]>} */
const palettes = new WeakMap();

const withoutComments = (/** @type {string} */ line) => line.replace(/\(.*/, '').trim();

/** @param {Editor} editor @param {number} nameLine @param {number[]} sprite */
export function noteSprite(editor, nameLine, sprite) {
  /** @type {string[]} */
  const palette = [];
  let dots = '';
  let hasColours = false;
  for (let line = nameLine + 1; line < editor.lineCount() && dots.length < sprite.length; line++) {
    const text = withoutComments(editor.getLine(line));
    if (!text) continue;
    if (hasColours && !/^[\d.]+$/.test(text)) break;
    if (hasColours) dots += text;
    hasColours = true;
    palettes.set(editor.getLineHandle(line), palette);
  }
  [...(dots || '0')].forEach((digit, i) => {
    if (digit !== '.' && sprite[i] >= 0)
      palette[Number(digit)] = `#${sprite[i].toString(16).padStart(6, '0')}`;
  });
}

/** Black or white, whichever can be read on it. @param {string} colour */
function inkFor(colour) {
  const [red, green, blue] = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return 0.3 * red + 0.59 * green + 0.11 * blue > 140 ? '#000a' : '#fffc';
}

/** For CodeMirror's renderLine. @param {Editor} _editor @param {LineHandle} line @param {HTMLElement} node */
export function paintLine(_editor, line, node) {
  const palette = palettes.get(line) ?? [];
  const spans = (/** @type {string} */ type) =>
    /** @type {HTMLElement[]} */ ([...node.querySelectorAll(`span.cm-${type}`)]);
  for (const { style, textContent } of spans('dot')) {
    const colour = palette[Number(textContent?.[0])];
    if (colour) Object.assign(style, { backgroundColor: colour, color: inkFor(colour) });
  }
  spans('colour').forEach(({ style, textContent }, i) => {
    style.textDecorationColor =
      textContent?.[0] === '#' ? textContent : (palette[i] ?? 'transparent');
  });
}
