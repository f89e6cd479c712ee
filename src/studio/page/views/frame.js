/** The bar at the top, and which view is in sight. */
import { changed, watch } from '../core/changes.js';
import { byId, control, html, onClick, setChildren, setText } from '../core/dom.js';
import { downloadCopy, file, isUnsaved, save, savesInPlace } from '../core/file.js';
import { addLevel } from '../core/levels.js';
import { prefer, preferences } from '../core/preferences.js';
import { history, isHalfTyped, redo, showView, undo, work } from '../core/workspace.js';
import { exportPage } from './export.js';
import { showInSource, showsSourceBesidePlay } from './source.js';
import { dress } from './widgets.js';

const VIEWS = ['Edit', 'Play', 'Transform', 'Generate', 'Curve', 'Source', 'Compare'];

export function startTheme() {
  document.querySelectorAll('button').forEach(dress);
  watch(() => (document.documentElement.style.colorScheme = preferences.theme));
  onClick('theme', () => {
    const isDark = preferences.theme
      ? preferences.theme === 'dark'
      : matchMedia('(prefers-color-scheme: dark)').matches;
    prefer({ theme: isDark ? 'light' : 'dark' });
  });
  changed();
}

/** What keeps the chosen view from being shown. */
function findObstacle() {
  if (work.view === 'source' || isHalfTyped() || showsSourceBesidePlay()) return undefined;
  if (!work.compiled?.game) {
    const {
      line = 1,
      column = 1,
      message = '',
    } = work.compiled?.diagnostics.find(({ severity }) => severity === 'error') ?? {};
    const act = () => showInSource(line, column);
    return {
      title: 'The game cannot run',
      text: `Line ${line}: ${message}`,
      action: 'Show in the source',
      act,
    };
  }
  if (work.compiled.game.levels.length || work.view === 'generate') return undefined;
  return {
    title: 'No levels yet',
    text: 'Add one, or import a collection.',
    action: 'Add a level',
    act: addLevel,
  };
}

function showChosenView() {
  const obstacle = findObstacle();
  byId('obstacle').hidden = !obstacle;
  for (const part of /** @type {const} */ (['title', 'text', 'action'])) {
    setText(byId(`obstacle-${part}`), obstacle?.[part] ?? '');
  }
  for (const view of VIEWS.map((label) => label.toLowerCase())) {
    byId(`tab-${view}`).ariaSelected = String(view === work.view);
    byId(`view-${view}`).hidden = view !== work.view || !!obstacle;
  }
  const errors = work.compiled?.diagnostics.filter(({ severity }) => severity === 'error').length;
  byId('tab-source').dataset.errors = errors ? String(errors) : '';
}

function showFile() {
  const title = work.lastGame?.title || file.name;
  const state = file.disk ? (isUnsaved() ? 'unsaved changes' : 'saved') : 'example';
  document.title = `${isUnsaved() ? '• ' : ''}${title} – pzs studio`;
  setText(byId('title'), title);
  setText(byId('file-state'), `${file.name} · ${state}`);
  byId('file-state').title = file.path;
  byId('save').classList.toggle('primary', isUnsaved());
  control('undo').disabled = !history.canUndo;
  control('redo').disabled = !history.canRedo;
  byId('blind').ariaPressed = String(preferences.blind);
}

export function startFrame() {
  const tabs = VIEWS.map((label, i) => {
    const view = label.toLowerCase();
    return dress(
      html(
        'button',
        {
          id: `tab-${view}`,
          role: 'tab',
          'aria-controls': `view-${view}`,
          'data-key': `Alt+${i + 1}`,
          click: () => showView(view),
        },
        label,
      ),
    );
  });
  setChildren(byId('tabs'), ...tabs);
  if (!savesInPlace()) byId('save').textContent = 'Download';
  byId('download').hidden = !!file.path || !savesInPlace();
  onClick('download', downloadCopy);
  onClick('save', save);
  onClick('export', exportPage);
  onClick('undo', undo);
  onClick('redo', redo);
  onClick('blind', () => prefer({ blind: !preferences.blind }));
  onClick('obstacle-action', () => findObstacle()?.act());
  byId('welcome').hidden = true;
  byId('bench').hidden = false;
  document.body.classList.add('has-game');
  watch(showChosenView);
  watch(showFile);
}
