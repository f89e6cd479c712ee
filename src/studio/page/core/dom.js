/** Making and finding elements. Text only ever enters the page as text nodes, never as markup. */
import { messageOf } from './api.js';

/** @typedef {Node | string | false | undefined} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: any) => unknown)>} Attributes */

/**
 * @template {Element} E
 * @param {E} node
 * @param {Attributes} attributes A function listens to the event that it is named after.
 * @param {Child[]} children
 */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') node.addEventListener(name, value);
    else if (value === true) node.setAttribute(name, '');
    else if (value !== false && value !== undefined) node.setAttribute(name, String(value));
  }
  setChildren(node, ...children);
  return node;
}

/** @param {Element} node @param {Child[]} children */
export function setChildren(node, ...children) {
  node.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag @param {Attributes} [attributes] @param {Child[]} children
 */
export const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

/** @param {string} tag @param {Attributes} [attributes] @param {Child[]} children */
export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** @param {string} name */
export const icon = (name) =>
  svg('svg', { class: 'icon', 'aria-hidden': 'true' }, svg('use', { href: `#icon-${name}` }));

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** A button, a field or a list to choose from. @param {string} id */
export const control = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** Leaves equal text alone, so that a screen reader does not repeat it. @param {Element} node @param {string} text */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** @param {string} id @param {() => unknown} action */
export function onClick(id, action) {
  byId(id).addEventListener('click', () => action());
}

const TOAST_SECONDS = { note: 4, error: 10 };

/** @param {string} text @param {'note' | 'error'} [kind] */
export function toast(text, kind = 'note') {
  /** @type {HTMLElement} */
  const node = html('p', { class: `toast ${kind}`, click: () => node.remove() }, text);
  byId('toasts').replaceChildren(node);
  setTimeout(() => node.remove(), 1000 * TOAST_SECONDS[kind]);
}

/** @param {unknown} error */
export const complain = (error) => toast(messageOf(error), 'error');

/** @param {string} name @param {BlobPart} contents */
export function download(name, contents) {
  const href = URL.createObjectURL(new Blob([contents], { type: 'application/octet-stream' }));
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Whether a key is meant for a field or a dialog. @param {Event} event */
export const isTyping = ({ target }) =>
  target instanceof Element &&
  target.closest('textarea, select, dialog, input:not([type=checkbox], [type=range])') !== null;
