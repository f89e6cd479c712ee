/** Choices that hold for every game. */
import { changed } from './changes.js';
import { load, store } from './storage.js';

/** @type {{theme: '' | 'light' | 'dark', blind: boolean, muted: boolean, sourceBesidePlay: boolean}} */
export const preferences = {
  theme: '',
  blind: false,
  muted: false,
  sourceBesidePlay: false,
  ...load('localStorage', 'preferences'),
};

/** @param {Partial<typeof preferences>} choices */
export function prefer(choices) {
  store('localStorage', 'preferences', Object.assign(preferences, choices));
  changed();
}
