/** What the user must know about the file: conflicts, and the versions that they set aside. */
import { changed, makeChangeTest, watch } from '../core/changes.js';
import { byId, download, html, setChildren, toast } from '../core/dom.js';
import { file, settle } from '../core/file.js';
import { plural } from '../core/format.js';
import { commit, inTurn, work } from '../core/workspace.js';
import { showInSource } from './source.js';

/** @param {string} kind @param {string} text @param {Record<string, () => unknown>} [actions] */
const notice = (kind, text, actions = {}) =>
  html(
    'div',
    { class: `notice ${kind}` },
    html('p', {}, text),
    ...Object.entries(actions).map(([label, click]) => html('button', { click }, label)),
  );

function mergeBoth() {
  const conflicts = settle('merge');
  if (!conflicts.length) return toast('Merged. Save to write the result.');
  toast(
    `Both versions are kept in ${plural(conflicts.length, 'place')}, marked CONFLICT.`,
    'error',
  );
  return showInSource(conflicts[0]);
}

const conflictNotice = () =>
  notice('warn', `Another program has changed ${file.name}, and you have unsaved changes.`, {
    'Merge both': () => inTurn(mergeBoth),
    'Keep mine': () => inTurn(() => settle('mine')),
    'Use the file’s': () => inTurn(() => settle('theirs')),
  });

/** @param {{label: string, text: string}} version @param {number} place */
const asideNotice = ({ label, text }, place) =>
  notice('', `${label} has been set aside.`, {
    'Swap with the present one': () => {
      file.setAside = file.setAside.with(place, { label: 'The other version', text: work.text });
      commit({ text });
    },
    Download: () => download(`set-aside-${file.name}`, text),
    Discard: () => {
      file.setAside = file.setAside.toSpliced(place, 1);
      changed();
    },
  });

export function startNotices() {
  const isNew = makeChangeTest();
  watch(() => {
    const { trouble, rival, setAside } = file;
    if (!isNew(trouble, rival, setAside)) return;
    setChildren(
      byId('notices'),
      trouble !== '' &&
        notice('bad', `${trouble} Your work is kept in this browser.`, {
          Download: () => download(file.name, work.text),
        }),
      rival && conflictNotice(),
      ...setAside.map(asideNotice),
    );
  });
}
