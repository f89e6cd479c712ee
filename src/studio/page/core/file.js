/** The file on disk: saving it, and noticing when another program changes it. */
import { ApiError, hasServer, messageOf } from './api.js';
import { changed } from './changes.js';
import { LocalDisk } from './disk.js';
import { download, toast } from './dom.js';
import { merge } from './merge.js';
import { addRecord } from './recent.js';
import { commit, inTurn, work } from './workspace.js';

/** @import { Disk } from './disk.js' */
/** @import { FileRecord } from './recent.js' */

/** @typedef {{text: string, version: string}} Version */

export const file = {
  name: '',
  /** In full, if the server has the file. */
  path: '',
  /** An example has none, so that it is never saved over the user's game. @type {Disk | undefined} */
  disk: undefined,
  /** What the browser keeps unsaved work under. */
  draftName: '',
  /** What the text was edited from. @type {Version} */
  base: { text: '', version: '' },
  isMissing: false,
  /** What is on disk, if that and the text have both changed. @type {Version | undefined} */
  rival: undefined,
  /** Versions that lost to another, kept until the user lets them go. @type {{label: string, text: string}[]} */
  setAside: [],
  /** Why the file cannot be read at present. */
  trouble: '',
};

const WATCH_MS = 1000;

export const isUnsaved = () => work.text !== file.base.text || (file.isMissing && work.text !== '');

/** @param {Version} disk */
function meet(disk) {
  if (disk.text === file.base.text || disk.text === work.text) {
    file.base = disk;
  } else if (work.text === file.base.text) {
    file.base = disk;
    commit({ text: disk.text });
    toast(`${file.name} changed on disk, and has been loaded again.`);
  }
  file.rival = file.base === disk ? undefined : disk;
}

export async function checkFile() {
  try {
    const disk = await file.disk?.read((file.rival ?? file.base).version);
    file.trouble = '';
    file.isMissing = disk.version === '';
    if (file.isMissing) file.rival = undefined;
    else if (disk.text !== undefined) meet(disk);
  } catch (error) {
    file.trouble = messageOf(error);
  }
}

export async function watchFile() {
  if (!document.hidden) await inTurn(checkFile);
  setTimeout(watchFile, WATCH_MS);
}

async function write() {
  const { text } = work;
  try {
    const saved = await file.disk?.save(text, file.base.version);
    Object.assign(file, {
      base: { text, version: saved.version },
      isMissing: false,
      rival: undefined,
    });
    if (saved.became_utf8) toast('Saved as UTF-8, since the old encoding lacks some characters.');
  } catch (error) {
    if (!(error instanceof ApiError && error.status === 409)) throw error;
    await checkFile();
    throw new Error(`Not saved: another program has changed ${file.name}.`);
  }
}

/** @param {FileRecord} record */
export function useRecord(record) {
  const disk = new LocalDisk(record);
  Object.assign(file, { name: record.name, disk, draftName: `file ${record.id}` });
  return disk;
}

const hasHandle = () => file.disk instanceof LocalDisk && !!file.disk.record.handle;
const canAskForPlace = () => !hasServer() && !hasHandle() && 'showSaveFilePicker' in window;

/** Whether saving writes to a file, as against downloading. */
export const savesInPlace = () => file.path !== '' || hasHandle() || canAskForPlace();

/** Gives the game a file of the user's choice. The picker has asked before replacing one. */
async function saveAs() {
  const handle = await Reflect.get(
    window,
    'showSaveFilePicker',
  )({
    suggestedName: file.name,
  }).catch((/** @type {Error} */ error) => {
    if (error.name !== 'AbortError') download(file.name, work.text);
  });
  if (!handle) return;
  const record = await addRecord(handle.name, '', handle);
  const { text } = work;
  const disk = new LocalDisk(record);
  const { version } = await disk.save(text, (await disk.read()).version);
  const wasWatched = !!file.disk;
  useRecord(record);
  file.base = { text, version };
  history.replaceState(null, '', `?file=${record.id}`);
  if (!wasWatched) watchFile();
}

export const downloadCopy = () => download(file.name, work.text);

export const save = () =>
  inTurn(() => (canAskForPlace() ? saveAs() : file.disk ? write() : downloadCopy()));

/**
 * Settles a conflict. Nothing is written until the next save.
 * @param {'merge' | 'mine' | 'theirs'} choice
 * @returns {number[]} The lines at which a merge had to keep both versions.
 */
export function settle(choice) {
  const { base, rival } = file;
  if (!rival) return [];
  Object.assign(file, { base: rival, rival: undefined });
  changed();
  if (choice === 'merge') {
    const { text, conflicts } = merge(base.text, work.text, rival.text);
    commit({ text });
    return conflicts;
  }
  const loser =
    choice === 'mine'
      ? { label: 'The version that was on disk', text: rival.text }
      : { label: 'Your unsaved version', text: work.text };
  file.setAside = [...file.setAside, loser];
  if (choice === 'theirs') commit({ text: rival.text });
  return [];
}
