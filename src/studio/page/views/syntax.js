/** Colours for PuzzleScript, as two modes of CodeMirror. Only the compiler says what is correct. */

/** @import { StringStream } from 'codemirror' */
/** @typedef {{section: string, depth: number}} State */

export const HEADINGS =
  'OBJECTS LEGEND SOUNDS COLLISIONLAYERS RULES WINCONDITIONS LEVELS TRANSFORM'.split(' ');
export const HEADING = new RegExp(`^\\s*(${HEADINGS.join('|')})\\s*(?=\\(|$)`, 'i');
export const COLOURS =
  `black white grey darkgrey lightgrey red darkred lightred brown darkbrown lightbrown
  orange yellow green darkgreen lightgreen blue lightblue darkblue purple pink transparent`.split(
    /\s+/,
  );

/** @param {string} list */
const words = (list) => new Set(list.split(' '));

const DIRECTIONS = words(
  'up down left right horizontal vertical orthogonal parallel perpendicular moving stationary action randomdir v',
);
const RULE_WORDS = words(
  'late rigid random no startloop endloop again cancel checkpoint restart win choose option or cost',
);
/** @type {Record<string, Set<string>>} */
const KEYWORDS = {
  rules: RULE_WORDS,
  transform: RULE_WORDS,
  legend: words('and or'),
  winconditions: words('all any no some on'),
  sounds: words(
    'move cantmove create destroy startgame startlevel endlevel endgame titlescreen undo restart cancel showmessage closemessage',
  ),
};
const OPTIONS = `title author homepage color_palette background_color text_color again_interval
  key_repeat_interval realtime_interval flickscreen zoomscreen noaction noundo norestart
  norepeat_action require_player_movement run_rules_on_level_start throttle_movement`.split(/\s+/);

/** Those that may stand in a section; the prelude is ''. @param {string} section */
export function keywordsOf(section) {
  if (!section) return OPTIONS;
  const isRules = KEYWORDS[section] === RULE_WORDS;
  return [
    ...(KEYWORDS[section] ?? []),
    ...(isRules || section === 'sounds' ? DIRECTIONS : []),
    ...(isRules ? ['message'] : []),
  ];
}

const COLOUR = new RegExp(
  `^(#[\\da-f]+|(${COLOURS.join('|').replaceAll('grey', 'gr[ae]y')})\\b)`,
  'i',
);
const WORD = /^[\p{L}\p{N}_]+/u;

/** @param {StringStream} stream @param {State} state */
function readComment(stream, state) {
  do {
    const character = stream.next();
    state.depth += Number(character === '(') - Number(character === ')');
  } while (state.depth && !stream.eol());
  return 'comment';
}

/** @param {StringStream} stream @param {string} section */
function readStatement(stream, section) {
  if (stream.match(/^(->|\.\.\.|[[\]|=+,])/)) return 'operator';
  if (stream.match(/^[<>^]/)) return 'atom';
  if (stream.match(/^(\d+([.-]\d+)?|sfx\d+)\b/i)) return 'number';
  if (!stream.match(WORD)) stream.next();
  const word = stream.current().toLowerCase();
  if (KEYWORDS[section]?.has(word)) return 'keyword';
  return KEYWORDS[section] && DIRECTIONS.has(word) ? 'atom' : null;
}

/** @param {StringStream} stream @param {State} state */
function token(stream, state) {
  if (state.depth || stream.peek() === '(') return readComment(stream, state);
  if (stream.eatSpace()) return null;
  const isFirst = !stream.string.slice(0, stream.pos).trim();
  const { section } = state;
  if (isFirst && stream.match(/^=+\s*$/)) return 'hr';
  if (isFirst && stream.match(HEADING)) {
    state.section = stream.current().trim().toLowerCase();
    return 'header';
  }
  if ((section === 'rules' || (section === 'levels' && isFirst)) && stream.match(/^message\b.*/i))
    return 'string';
  if (section === '') {
    if (isFirst && stream.match(WORD)) return 'keyword';
    return stream.match(/^[^(]+/) && 'string';
  }
  if (section === 'levels') return stream.match(/^[^(]+/) && 'cells';
  if (section === 'objects' && stream.match(COLOUR)) return 'colour';
  /* CodeMirror joins neighbours of one style, so each digit has its own. */
  if (
    section === 'objects' &&
    /^\s*[\d.]{2,}\s*(\(|$)/.test(stream.string) &&
    stream.match(/^[\d.]/)
  )
    return `dot dot-${stream.current().replace('.', 'clear')}`;
  if (section === 'legend' && isFirst && stream.match(/^[^\s(][^\s(=]*/)) return 'def';
  return readStatement(stream, section);
}

export function defineModes() {
  for (const [name, section] of [
    ['pzs', ''],
    ['pzs-program', 'transform'],
  ]) {
    CodeMirror.defineMode(name, () => ({ startState: () => ({ section, depth: 0 }), token }));
  }
}
