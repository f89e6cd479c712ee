/** Records that the browser keeps, each with the version of its format. */

const FORMAT = 1;

/** Records of a later release, which must not be overwritten. @type {Set<string>} */
const tooNew = new Set();

/** @typedef {'localStorage' | 'sessionStorage'} Place */

/** @param {Place} place @param {string} key @returns {any} undefined if there is none to use. */
export function load(place, key) {
  try {
    const record = JSON.parse(window[place].getItem(`pzs ${key}`) ?? 'null');
    if (record?.format > FORMAT) tooNew.add(key);
    return record?.format === FORMAT ? record : undefined;
  } catch {
    return undefined;
  }
}

/** @param {string} key */
export const isTooNew = (key) => tooNew.has(key);

/** Gives whether it was kept. @param {Place} place @param {string} key @param {object} record */
export function store(place, key, record) {
  if (tooNew.has(key)) return false;
  try {
    window[place].setItem(`pzs ${key}`, JSON.stringify({ ...record, format: FORMAT }));
    return true;
  } catch {
    return false;
  }
}
