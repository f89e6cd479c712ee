/** Opens the game, or offers the examples, and starts each part of the page. */
import { call, messageOf, readExample } from './core/api.js';
import { changed } from './core/changes.js';
import { byId, html } from './core/dom.js';
import { resumeDraft } from './core/draft.js';
import { checkFile, file, watchFile } from './core/file.js';
import { startJudging } from './core/verdicts.js';
import { compile, work } from './core/workspace.js';
import { startCurve } from './views/curve.js';
import { startEditor } from './views/editor.js';
import { startFrame, startTheme } from './views/frame.js';
import { startGenerate } from './views/generate.js';
import { startKeys } from './views/keys.js';
import { startNotices } from './views/notices.js';
import { startPlay } from './views/play.js';
import { startSource } from './views/source.js';
import { startStrip } from './views/strip.js';
import { startSummary } from './views/summary.js';
import { startTransform } from './views/transform.js';
import { offerExamples } from './views/welcome.js';

/** @import { About } from './core/types.js' */

/** @param {string} path @param {string[]} examples */
async function openFile(path, examples) {
  Object.assign(file, { path, name: path.slice(path.lastIndexOf('/') + 1) });
  file.base = await call('read');
  work.text = file.base.text;
  resumeDraft(path);
  await checkFile();
  if (!work.text.trim()) {
    const name = await offerExamples(
      examples,
      `${file.name} is new. Choose a game to start it from.`,
    );
    work.text = await readExample(name);
  }
  watchFile();
}

/** An example has no file, so that it can never be saved over the user's game. @param {string} name */
async function openExample(name) {
  file.name = name;
  work.text = await readExample(name);
  file.base = { text: work.text, version: '' };
  resumeDraft(`example ${name}`);
}

/** In the page itself, since a browser fetches an outer file again for each icon that it shows. */
async function loadIcons() {
  const text = await (await fetch('icons.svg')).text();
  document.body.append(new DOMParser().parseFromString(text, 'image/svg+xml').documentElement);
}

async function start() {
  await loadIcons();
  /** @type {About} */
  const about = await call('about');
  const example = new URLSearchParams(location.search).get('example');
  if (example) {
    await openExample(example);
  } else if (about.path && example === null) {
    await openFile(about.path, about.examples);
  } else {
    const advice = 'Try an example. To work on a file of your own, run “pzs studio game.pzs”.';
    location.search = `example=${encodeURIComponent(await offerExamples(about.examples, advice))}`;
    return;
  }
  await compile();
  startFrame();
  startNotices();
  startStrip();
  startSummary();
  startEditor();
  startPlay();
  startTransform();
  startGenerate(about.methods);
  startCurve();
  startSource();
  startKeys();
  startJudging();
  changed();
}

startTheme();
start().catch((error) =>
  byId('notices').append(html('p', { class: 'notice bad' }, messageOf(error))),
);
