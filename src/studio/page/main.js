/** Opens the game, or offers the examples, and starts each part of the page. */
import { call, hasServer, messageOf, readExample, useTransport } from './core/api.js';
import { resumeBaseline } from './core/baseline.js';
import { changed } from './core/changes.js';
import { startComparing } from './core/comparison.js';
import { serverDisk } from './core/disk.js';
import { byId, html } from './core/dom.js';
import { resumeDraft } from './core/draft.js';
import { checkFile, file, useRecord, watchFile } from './core/file.js';
import { listRecords } from './core/recent.js';
import { startJudging } from './core/verdicts.js';
import { compile, work } from './core/workspace.js';
import { workers } from './transport/workers.js';
import { startCompare } from './views/compare.js';
import { startCurve } from './views/curve.js';
import { startEditor } from './views/editor.js';
import { startFrame, startTheme } from './views/frame.js';
import { startGenerate } from './views/generate.js';
import { startKeys } from './views/keys.js';
import { startNotices } from './views/notices.js';
import { showRecentFiles, startOpening } from './views/open.js';
import { startPlay } from './views/play.js';
import { startSource } from './views/source.js';
import { startStrip } from './views/strip.js';
import { startSummary } from './views/summary.js';
import { startTransform } from './views/transform.js';
import { offerExamples } from './views/welcome.js';

/** @import { Disk } from './core/disk.js' */
/** @import { About } from './core/types.js' */

/** @param {Disk} disk @param {string[]} examples */
async function openFile(disk, examples) {
  file.base = await disk.read();
  work.text = file.base.text;
  resumeDraft();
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

/** @param {string} name */
async function openExample(name) {
  work.text = await readExample(name);
  Object.assign(file, {
    name,
    draftName: `example ${name}`,
    base: { text: work.text, version: '' },
  });
  resumeDraft();
}

/** Gives false if the page is leaving for an example. @param {About} about */
async function openGame({ path, examples }) {
  const query = new URLSearchParams(location.search);
  const example = query.get('example');
  const record =
    query.has('file') && (await listRecords()).find(({ id }) => id === query.get('file'));
  if (example) {
    await openExample(example);
  } else if (record) {
    await openFile(useRecord(record), examples);
  } else if (path && example === null && !query.has('file')) {
    const name = path.slice(path.lastIndexOf('/') + 1);
    Object.assign(file, { path, name, disk: serverDisk, draftName: path });
    await openFile(serverDisk, examples);
  } else {
    const advice =
      'Try an example. To work on a game of your own, open it, drop it here or paste it. ' +
      'It never leaves your machine.';
    showRecentFiles();
    location.search = `example=${encodeURIComponent(await offerExamples(examples, advice))}`;
    return false;
  }
  return true;
}

/** In the page itself, since a browser fetches an outer file again for each icon that it shows. */
async function loadIcons() {
  const text = await (await fetch('icons.svg')).text();
  document.body.append(new DOMParser().parseFromString(text, 'image/svg+xml').documentElement);
}

async function start() {
  startOpening();
  /** @type {[About, void]} */
  const [about] = await Promise.all([call('about'), loadIcons()]);
  /* A browser refuses this on plain HTTP, and the site then needs its host at each start. */
  if (!hasServer()) navigator.serviceWorker?.register('offline.js').catch(() => undefined);
  if (!(await openGame(about))) return;
  await compile();
  await resumeBaseline();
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
  startCompare();
  startKeys();
  startJudging();
  startComparing();
  changed();
}

/* scripts/build-web marks the page so. */
if (document.documentElement.dataset.transport === 'workers') useTransport(workers);
startTheme();
start().catch((error) =>
  byId('notices').append(html('p', { class: 'notice bad' }, messageOf(error))),
);
