/** Controls that several views use. */
import { watch } from '../core/changes.js';
import { byId, html, icon, setChildren } from '../core/dom.js';

/** Gives a button its icon and its tooltip. @param {HTMLElement} button */
export function dress(button) {
  const { icon: name, key } = button.dataset;
  if (name) button.prepend(icon(name));
  if (button.ariaLabel || key) {
    button.title = (button.ariaLabel ?? button.textContent ?? '') + (key ? ` (${key})` : '');
  }
  return button;
}

/**
 * Buttons of which one is pressed.
 * @param {string} id
 * @param {{name: string, label: string, icon?: string, key?: string}[]} choices
 * @param {() => string} chosen
 * @param {(name: string) => void} choose
 */
export function makeSegments(id, choices, chosen, choose) {
  const buttons = choices.map(({ name, label, icon: picture, key }) =>
    dress(
      html(
        'button',
        { 'data-icon': picture, 'data-key': key, 'aria-label': label, click: () => choose(name) },
        html('span', {}, label),
      ),
    ),
  );
  setChildren(byId(id), ...buttons);
  watch(() =>
    buttons.forEach((button, i) => (button.ariaPressed = String(choices[i].name === chosen()))),
  );
}

/** @param {string} kind A verdict, or 'pending'. @param {string} text */
export const badge = (kind, text) => html('span', { class: `verdict ${kind}` }, icon(kind), text);

/** A label above a value. @param {string} label @param {string} value @param {string} [title] */
export const figure = (label, value, title) =>
  html('div', { class: 'figure', title }, html('span', {}, label), html('strong', {}, value));
