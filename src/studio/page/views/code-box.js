/** A CodeMirror editor, with the compiler's diagnostics in it and listed below it. */
import { html, setChildren } from '../core/dom.js';
import { toggleComment } from './comments.js';
import { complete, completeWhileTyping } from './completion.js';
import { paintLine } from './sprites.js';
import { defineModes } from './syntax.js';

/** @import { EditorConfiguration, TextMarker } from 'codemirror' */
/** @import { Diagnostic } from '../core/types.js' */

const OURS = 'pzs';

defineModes();

export class CodeBox {
  /** @type {TextMarker[]} */
  #marks = [];

  /** @param {HTMLElement} parent @param {HTMLElement} list @param {string} label @param {EditorConfiguration} options */
  constructor(parent, list, label, options) {
    this.list = list;
    this.editor = CodeMirror(parent, {
      screenReaderLabel: label,
      matchBrackets: true,
      ...options,
      /* Tab leads on to the next control, as it does everywhere else. */
      extraKeys: {
        Tab: false,
        'Shift-Tab': false,
        'Ctrl-F': 'findPersistent',
        'Cmd-F': 'findPersistent',
        'Ctrl-Space': (editor) => complete(editor),
        'Ctrl-/': toggleComment,
        'Cmd-/': toggleComment,
        .../** @type {object} */ (options.extraKeys),
      },
    });
    this.editor.on('renderLine', paintLine);
    completeWhileTyping(this.editor);
    new ResizeObserver(() => this.editor.refresh()).observe(parent);
  }

  /** @param {(text: string) => void} listener Called for the user's changes only. */
  onEdit(listener) {
    this.editor.on('changes', (editor, changes) => {
      if (changes.some(({ origin }) => origin !== OURS)) listener(editor.getValue());
    });
  }

  /** Replaces only what differs, so that the cursor stays. Gives where that ends. @param {string} text */
  setText(text) {
    const { editor } = this;
    const old = editor.getValue();
    if (old === text) return undefined;
    const most = Math.min(old.length, text.length);
    let head = 0;
    let tail = 0;
    while (head < most && old[head] === text[head]) head++;
    while (tail < most - head && old[old.length - 1 - tail] === text[text.length - 1 - tail])
      tail++;
    editor.replaceRange(
      text.slice(head, text.length - tail),
      editor.posFromIndex(head),
      editor.posFromIndex(old.length - tail),
      OURS,
    );
    if (!old) editor.setCursor(0, 0);
    return editor.posFromIndex(text.length - tail);
  }

  /** The compiler counts characters from 1, and CodeMirror UTF-16 units from 0. @param {number} line @param {number} column */
  #place(line, column) {
    const characters = [...(this.editor.getLine(line - 1) ?? '')];
    return { line: line - 1, ch: characters.slice(0, column - 1).join('').length };
  }

  /** @param {number} line @param {number} [column] */
  goTo(line, column = 1) {
    const { editor } = this;
    const place = this.#place(line, column);
    editor.refresh();
    editor.setCursor(place);
    editor.scrollTo(
      0,
      editor.charCoords(place, 'local').top - editor.getScrollInfo().clientHeight / 4,
    );
    editor.focus();
  }

  /** @param {Diagnostic[]} diagnostics */
  showDiagnostics(diagnostics) {
    this.editor.operation(() => {
      for (const mark of this.#marks) mark.clear();
      this.#marks = diagnostics.map(({ line, column, length, severity, message }) =>
        this.editor.markText(
          this.#place(line, column),
          this.#place(line, column + Math.max(1, length)),
          { className: `flaw ${severity}`, title: message },
        ),
      );
    });
    setChildren(
      this.list,
      ...diagnostics.map(({ line, column, severity, message }) =>
        html(
          'li',
          {},
          html(
            'button',
            { click: () => this.goTo(line, column) },
            html('strong', { class: severity }, severity),
            html('span', { class: 'note' }, `line ${line}`),
            html('span', {}, message),
          ),
        ),
      ),
    );
  }
}
