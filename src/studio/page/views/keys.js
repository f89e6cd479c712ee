/** Keyboard shortcuts. A button with `data-key` is pressed by that key while it is in sight. */
import { byId, html, isTyping, onClick, setChildren } from '../core/dom.js';
import { redo, selectLevel, work } from '../core/workspace.js';

/** What has no button of its own. @type {Record<string, string[][]>} */
const OTHER_KEYS = {
  Anywhere: [
    ['Alt+1–7', 'Change the view'],
    ['PageUp', 'Previous level'],
    ['PageDown', 'Next level'],
    ['Ctrl+Enter', 'Start or stop a search'],
    ['Ctrl+F', 'Find in the source'],
    ['Ctrl+Space', 'Complete a name'],
    ['Ctrl+/', 'Comment or uncomment lines'],
  ],
  Edit: [
    ['[ ]', 'Previous or next brush'],
    ['Arrows', 'Move the cursor or selection'],
    ['Space', 'Use the tool'],
    ['Ctrl+A', 'Select all'],
    ['Ctrl+X', 'Cut cells'],
    ['Delete', 'Clear the selection'],
    ['Escape', 'Deselect'],
  ],
  Play: [
    ['Arrows', 'Move (also W A S D)'],
    ['X', 'Action (also Space, Enter, C)'],
    [', .', 'Step through the solution'],
  ],
};

/** @type {Record<string, string>} */
const SCOPES = { Anywhere: '.actions, .strip', Edit: '#view-edit', Play: '#view-play' };

/** As "Ctrl+Shift+Z". Command counts as Ctrl. @param {KeyboardEvent} event */
export function chordOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }) {
  const name =
    (altKey && /^(?:Key|Digit)(.)$/.exec(code)?.[1]) ||
    (key.length === 1 ? key.toUpperCase() : key);
  const isSign = /^[^A-Z ]$/.test(name);
  const held = [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && !isSign && 'Shift'];
  return [...held.filter(Boolean), name].join('+');
}

/** @param {ParentNode} scope */
const keyedButtons = (scope) =>
  /** @type {HTMLElement[]} */ ([...scope.querySelectorAll('[data-key]')]);

/** @type {Record<string, () => unknown>} */
const ACTIONS = {
  PageUp: () => selectLevel(work.level - 1),
  PageDown: () => selectLevel(work.level + 1),
  'Ctrl+Y': redo,
};

/** @param {KeyboardEvent} event */
function onKey(event) {
  const chord = chordOf(event);
  const worksInFields =
    /^(Alt\+[1-7B]|Ctrl\+(S|O|Enter))$/.test(chord) && !event.getModifierState('AltGraph');
  if (event.defaultPrevented || (isTyping(event) && !worksInFields)) return;
  const button = keyedButtons(document).find(
    (node) => node.dataset.key === chord && node.checkVisibility(),
  );
  if (!button && !ACTIONS[chord]) return;
  /* With no cells to paste, the browser may paste a game. */
  if (chord === 'Ctrl+V' && button?.matches(':disabled')) return;
  event.preventDefault();
  if (button) button.click();
  else ACTIONS[chord]();
}

/** @param {string} title */
function listKeys(title) {
  const buttons = [...document.querySelectorAll(SCOPES[title])].flatMap(keyedButtons);
  const keys = buttons.map((node) => [
    node.dataset.key ?? '',
    node.ariaLabel ?? node.textContent ?? '',
  ]);
  const rows = [...OTHER_KEYS[title], ...keys].flatMap(([key, action]) => [
    html('dt', {}, html('kbd', {}, key)),
    html('dd', {}, action),
  ]);
  return html('section', {}, html('h3', {}, title), html('dl', {}, ...rows));
}

/** It comes last, so that a view has the first say about a key. */
export function startKeys() {
  addEventListener('keydown', onKey);
  onClick('show-keys', () => {
    setChildren(byId('key-lists'), ...Object.keys(SCOPES).map(listKeys));
    /** @type {HTMLDialogElement} */ (byId('keys')).showModal();
  });
}
