/**
 * Keeps the work in the browser. A tab's own copy survives a reload, and a shared copy survives
 * closing the tab or the studio.
 */
import { makeChangeTest, watch } from './changes.js';
import { toast } from './dom.js';
import { file } from './file.js';
import { isTooNew, load, store } from './storage.js';
import { work } from './workspace.js';

const keyOfDraft = () => `draft ${file.draftName}`;
/** The unsaved text that this tab last took from the shared copy, or put there. */
let ownText = '';
let isKept = true;

function keep() {
  const key = keyOfDraft();
  const { text, level, frozen, view, programs, programName } = work;
  const unsaved = text === file.base.text ? undefined : { text, base: file.base };
  const record = {
    place: { level, frozen, view, programs, programName },
    unsaved,
    setAside: file.setAside,
  };
  const shared = load('localStorage', key)?.unsaved;
  const isAnothers = !unsaved && shared && shared.text !== ownText;
  const wasKept = isKept;
  store('sessionStorage', key, record);
  isKept = isAnothers || store('localStorage', key, record) || !unsaved;
  ownText = unsaved?.text ?? ownText;
  if (wasKept && !isKept) toast('The browser cannot keep your unsaved work. Save often.', 'error');
}

/** Takes up where the user left off, and keeps the work from then on. */
export function resumeDraft() {
  const key = keyOfDraft();
  const shared = load('localStorage', key);
  const draft = load('sessionStorage', key) ?? shared;
  if (isTooNew(key))
    toast('A later release of pzs left work here, which this one cannot read.', 'error');
  Object.assign(work, draft?.place);
  file.setAside = draft?.setAside ?? [];
  if (draft?.unsaved) {
    ownText = work.text = draft.unsaved.text;
    file.base = draft.unsaved.base;
    toast('Your unsaved work is back.');
  }
  const isNew = makeChangeTest();
  watch(() => {
    const { text, level, frozen, view, programs, programName } = work;
    if (isNew(text, level, frozen, view, programs, programName, file.base, file.setAside)) keep();
  });
  addEventListener('beforeunload', (event) => isKept || event.preventDefault());
}
