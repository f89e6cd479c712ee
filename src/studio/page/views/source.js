/** The game's text. */
import { makeChangeTest, watch } from '../core/changes.js';
import { byId, html, setChildren } from '../core/dom.js';
import { capitalised } from '../core/format.js';
import { Grid } from '../core/grid.js';
import { preferences } from '../core/preferences.js';
import { surveyRoles } from '../core/roles.js';
import { commit, isHalfTyped, redo, showView, steadyGame, undo, work } from '../core/workspace.js';
import { CodeBox } from './code-box.js';
import { ROLE_GUTTER, markRules } from './rule-marks.js';
import { soundButton, soundMaker } from './sound-maker.js';
import { noteSprite } from './sprites.js';
import { HEADING } from './syntax.js';

/** @import { Game } from '../core/game.js' */
/** @import { Compiled } from '../core/workspace.js' */

const GUTTER = 'pictures';
/** @type {Record<string, string>} */
const SECTION_NAMES = { collisionlayers: 'Layers', winconditions: 'Win conditions' };

/** The workspace's history stands in for CodeMirror's. */
const box = new CodeBox(byId('source'), byId('problems'), 'Source of the game', {
  mode: 'pzs',
  lineNumbers: true,
  styleActiveLine: true,
  undoDepth: 0,
  gutters: ['CodeMirror-linenumbers', GUTTER, ROLE_GUTTER],
  extraKeys: Object.fromEntries(
    ['Ctrl', 'Cmd'].flatMap((held) => [
      [`${held}-Z`, () => void undo()],
      [`Shift-${held}-Z`, () => void redo()],
      [`${held}-Y`, () => void redo()],
    ]),
  ),
});

export const showsSourceBesidePlay = () => work.view === 'play' && preferences.sourceBesidePlay;
const isInSight = () => work.view === 'source' || showsSourceBesidePlay();

/** @type {CodeMirror.LineHandle | undefined} */
let pointedLine;

/** Lights up a line, and leaves the keys where they are. @param {number} line 0 for none. */
export function pointAtLine(line) {
  const { editor } = box;
  if (pointedLine) editor.removeLineClass(pointedLine, 'background', 'pointed-line');
  pointedLine = line ? editor.addLineClass(line - 1, 'background', 'pointed-line') : undefined;
  if (line && isInSight())
    editor.scrollIntoView({ line: line - 1, ch: 0 }, editor.getScrollInfo().clientHeight / 4);
}

/** There is one editor, which moves between the two views. Beside play it opens at the rules. */
function placePane() {
  const [pane, isBeside] = [byId('source-pane'), showsSourceBesidePlay()];
  const home = byId(isBeside ? 'view-play' : 'view-source');
  byId('view-play').classList.toggle('with-source', isBeside);
  if (pane.parentElement === home) return;
  home.prepend(pane);
  box.editor.setOption('lineWrapping', isBeside);
  box.editor.refresh();
  const line = box.editor.getCursor().line || (work.lastGame?.rules[0]?.line ?? 1) - 1;
  if (isBeside) box.editor.scrollTo(0, box.editor.heightAtLine(Math.max(0, line - 3), 'local'));
}

/** The marks move with their lines, so they stay as they are while a rule is half typed. */
function showRoles() {
  const game = isInSight() && !preferences.blind ? steadyGame() : undefined;
  surveyRoles(game, work.level);
  if (isInSight() && !isHalfTyped() && (!game || game.text === work.text))
    markRules(box.editor, game, work.level);
}

/** @param {number} line @param {number} [column] */
export function showInSource(line, column) {
  if (!isInSight()) showView('source');
  requestAnimationFrame(() => box.goTo(line, column));
}

/** Each object's sprite beside its name, and each level's number. @param {Game} game @param {string[]} lines Of OBJECTS, by their numbers. */
function fillGutter({ tileset, levels }, lines) {
  const unseen = new Set(tileset.objects.keys());
  lines.forEach((text, line) => {
    const [name] = text.trim().toLowerCase().split(/[\s(]/);
    const followsGap = /^[\s\d.=]*$|\)\s*$/.test(lines[line - 1] ?? '');
    if (!followsGap || !unseen.delete(name)) return;
    box.editor.setGutterMarker(line, GUTTER, tileset.draw(new Grid(1, 1, [name])));
    noteSprite(box.editor, line, tileset.objects.get(name)?.sprite ?? []);
  });
  levels.forEach(({ line }, i) =>
    box.editor.setGutterMarker(
      line - 1,
      GUTTER,
      html('span', { title: `Level ${i + 1}` }, String(i + 1)),
    ),
  );
}

/** A button beside each sound. @param {string[]} lines @param {{name: string, line: number}[]} headings */
function markSounds(lines, headings) {
  const place = headings.findIndex(({ name }) => name === 'sounds');
  const end = headings[place + 1]?.line ?? lines.length;
  for (let line = headings[place]?.line ?? end; line < end; line++) {
    const seed = /^[^(]*\s(\d+)\b/.exec(lines[line])?.[1];
    if (seed) box.editor.setGutterMarker(line, GUTTER, soundButton(Number(seed)));
  }
}

/** @param {Compiled} compiled */
function annotate({ text, diagnostics, game }) {
  const lines = text.split('\n');
  const headings = lines.flatMap((line, i) => {
    const name = HEADING.exec(line)?.[1].toLowerCase();
    return name ? [{ name, line: i + 1 }] : [];
  });
  setChildren(
    byId('sections'),
    ...[{ name: 'prelude', line: 1 }, ...headings].map(({ name, line }) =>
      html(
        'button',
        { class: 'quiet', click: () => box.goTo(line) },
        SECTION_NAMES[name] ?? capitalised(name),
      ),
    ),
  );
  box.showDiagnostics(diagnostics);
  if (!game) return;
  box.editor.operation(() => {
    box.editor.clearGutter(GUTTER);
    fillGutter(game, lines.slice(0, headings[1]?.line).fill('', 0, headings[0]?.line));
    markSounds(lines, headings);
    /* Lines in sight are drawn again, with their sprites' colours. */
    box.editor.refresh();
  });
}

export function startSource() {
  const [isNewText, isNewCompilation] = [makeChangeTest(), makeChangeTest()];
  box.setText(work.text);
  byId('source').after(soundMaker(box.editor));
  box.onEdit((text) => commit({ text }, true));
  watch(() => {
    const place = isNewText(work.text) && box.setText(work.text);
    if (place && box.editor.hasFocus()) box.editor.setCursor(place);
    placePane();
    showRoles();
    if (isInSight() && work.compiled?.text === work.text && isNewCompilation(work.compiled))
      annotate(work.compiled);
  });
}
