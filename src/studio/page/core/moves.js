/** Moves as text. A key is one letter, and a mouse move such as [3,4] is several characters. */

/** @param {string} text @returns {string[]} */
export const movesIn = (text) => text.match(/[[{<]\d+,\d+[\]}>]|./g) ?? [];

/** @param {{moves: string}} solution */
export const lengthOf = ({ moves }) => movesIn(moves).length;
