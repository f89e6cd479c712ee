/** The file on disk: saving it, and noticing when another program changes it. */
import { ApiError, call, messageOf } from './api.js';
import { changed } from './changes.js';
import { download, toast } from './dom.js';
import { merge } from './merge.js';
import { commit, inTurn, work } from './workspace.js';

/** @typedef {{text: string, version: string}} Version */

export const file = {
  name: '',
  /** Empty for an example, which can only be downloaded. */
  path: '',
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
    const disk = await call('read', { version: (file.rival ?? file.base).version });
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
    const saved = await call('save', { text, version: file.base.version });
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

export const save = () => inTurn(() => (file.path ? write() : download(file.name, work.text)));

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
