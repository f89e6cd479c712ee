/** Merges two texts that were both edited from a third, line by line. */

const MOST_PAIRS = 1 << 24;

/**
 * For each line of `base`, its place in `edited`, or -1. If the changed part is too long to
 * compare, it all counts as changed.
 * @param {string[]} base @param {string[]} edited
 */
function matchLines(base, edited) {
  const places = new Array(base.length).fill(-1);
  let start = 0;
  let [rows, columns] = [base.length, edited.length];
  for (; start < Math.min(rows, columns) && base[start] === edited[start]; start++)
    places[start] = start;
  while (start < Math.min(rows, columns) && base[rows - 1] === edited[columns - 1])
    places[--rows] = --columns;
  if ((rows - start) * (columns - start) > MOST_PAIRS) return places;

  /* The longest common subsequence of what follows each pair of lines. */
  const stride = columns - start + 1;
  const longest = new Uint16Array((rows - start + 1) * stride);
  const at = (/** @type {number} */ i, /** @type {number} */ j) => (i - start) * stride + j - start;
  for (let i = rows - 1; i >= start; i--) {
    for (let j = columns - 1; j >= start; j--) {
      longest[at(i, j)] =
        base[i] === edited[j]
          ? longest[at(i + 1, j + 1)] + 1
          : Math.max(longest[at(i + 1, j)], longest[at(i, j + 1)]);
    }
  }
  for (let i = start, j = start; i < rows && j < columns;) {
    if (base[i] === edited[j]) places[i++] = j++;
    else if (longest[at(i + 1, j)] >= longest[at(i, j + 1)]) i++;
    else j++;
  }
  return places;
}

/**
 * Where both changed the same lines, both stay, between comments that say so.
 * @param {string} baseText @param {string} myText @param {string} theirText
 * @returns {{text: string, conflicts: number[]}} The conflicts' lines, from 1.
 */
export function merge(baseText, myText, theirText) {
  const versions = [baseText, myText, theirText].map((text) => text.split('\n'));
  const [inMine, inTheirs] = [1, 2].map((i) => matchLines(versions[0], versions[i]));
  const lines = [];
  const conflicts = [];
  let starts = [0, 0, 0];
  for (let line = 0; line <= versions[0].length; line++) {
    const isEnd = line === versions[0].length;
    const ends = isEnd
      ? versions.map(({ length }) => length)
      : [line, inMine[line], inTheirs[line]];
    if (ends.includes(-1)) continue;
    const parts = versions.map((version, i) => version.slice(starts[i], ends[i]));
    const [base, mine, theirs] = parts.map((part) => JSON.stringify(part));
    let chosen = parts[mine === base ? 2 : 1];
    if (mine !== base && theirs !== base && mine !== theirs) {
      conflicts.push(lines.length + 1);
      chosen = [
        '(CONFLICT: yours)',
        ...parts[1],
        '(CONFLICT: on disk)',
        ...parts[2],
        '(CONFLICT: end)',
      ];
    }
    for (const text of isEnd ? chosen : [...chosen, versions[0][line]]) lines.push(text);
    starts = ends.map((end) => end + 1);
  }
  return { text: lines.join('\n'), conflicts };
}
