/** The transformer's program. A preset follows the level until it is edited, and then keeps its text. */
import { call, messageOf } from '../core/api.js';
import { changed, makeChangeTest, watch } from '../core/changes.js';
import { byId, onClick } from '../core/dom.js';
import { currentGame, work } from '../core/workspace.js';
import { CodeBox } from './code-box.js';
import { makeSegments } from './widgets.js';

/** @import { Game } from '../core/game.js' */

const OWN = 'own';
const AUTO = 'auto';
const CHOICES = [
  { name: AUTO, label: 'Auto' },
  { name: 'mix', label: 'Mix' },
  { name: 'walls', label: 'Walls' },
  { name: 'move', label: 'Move' },
  { name: 'pairs', label: 'Pairs' },
  { name: OWN, label: 'My own' },
];

export const isPreset = () => work.programName !== OWN;

/** As the route takes it. A preset that was edited is the designer's own, and may break conventions. */
export function variationFor() {
  if (work.programName === AUTO) return 'auto';
  return isPreset() && !(work.programName in work.programs) ? 'conventions' : 'program';
}

/** Undefined stands for the game's TRANSFORM section. @param {Game} game @returns {Promise<string | undefined>} */
async function programFor(game, preset = work.programName) {
  const { programs, level } = work;
  if (!isPreset()) return programs[OWN]?.trim() ? programs[OWN] : undefined;
  return (
    programs[preset] ??
    (await call('preset', { text: game.text, level: level + 1, preset })).program
  );
}

/** The same, for a search. @param {Game} game */
export async function requireProgram(game, preset = work.programName) {
  const program = await programFor(game, preset);
  if (program === '') throw new Error('This level has nothing for that preset to change.');
  if (program === undefined && !game.has_program)
    throw new Error('Write a program, or choose a preset.');
  return program;
}

/** @param {Game} game */
function placeholderFor(game) {
  if (isPreset()) return 'This level has nothing for that preset to change.';
  return game.has_program
    ? 'While this is empty, the game’s TRANSFORM section is used.'
    : 'Rules that say what may change, such as\nchoose 1-5 [ Wall ] -> [ ]';
}

export function startProgram() {
  const box = new CodeBox(byId('program'), byId('program-problems'), 'Transformer program', {
    mode: 'pzs-program',
  });
  const isNew = makeChangeTest();
  let latest = 0;

  /** @param {Game} game */
  async function refresh(game) {
    const turn = ++latest;
    const program = (await programFor(game)) ?? work.programs[OWN] ?? '';
    if (turn !== latest || work.programName === AUTO) return;
    box.setText(program);
    box.editor.setOption('placeholder', placeholderFor(game));
    const { diagnostics } = program.trim()
      ? await call('compile', { text: game.text, program })
      : { diagnostics: [] };
    if (turn === latest) box.showDiagnostics(diagnostics);
  }

  box.onEdit((text) => {
    work.programs = { ...work.programs, [work.programName]: text };
    changed();
  });
  makeSegments(
    'presets',
    CHOICES,
    () => work.programName,
    (name) => {
      work.programName = name;
      changed();
    },
  );
  onClick('reset-program', () => {
    work.programs = Object.fromEntries(
      Object.entries(work.programs).filter(([name]) => name !== work.programName),
    );
    changed();
  });
  watch(() => {
    const game = currentGame();
    if (
      byId('view-transform').hidden ||
      !game ||
      !isNew(game, work.level, work.programName, work.programs)
    )
      return;
    byId('reset-program').hidden = !isPreset() || !(work.programName in work.programs);
    const isAuto = work.programName === AUTO;
    byId('auto-summary').hidden = !isAuto;
    byId('program').hidden = byId('program-problems').hidden = isAuto;
    if (isAuto) return;
    box.editor.refresh();
    refresh(game).catch((error) =>
      box.showDiagnostics([
        { severity: 'error', line: 1, column: 1, length: 0, message: messageOf(error) },
      ]),
    );
  });
}
