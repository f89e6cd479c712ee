/** Opening a game in the page: by the picker, by dropping its file, or by pasting it. */
import { call, encodeFile } from '../core/api.js';
import { byId, complain, control, html, isTyping, onClick, setChildren } from '../core/dom.js';
import { importLevels } from '../core/levels.js';
import { addRecord, forgetRecord, listRecords } from '../core/recent.js';
import { work } from '../core/workspace.js';

/** @import { FileRecord, Handle } from '../core/recent.js' */

const COLLECTION_NAME = /\.(xsb|sok|slc)$/i;
const GAME_TEXT = /^\s*objects\b[^]*^\s*collisionlayers\b|^\s*<(!doctype )?html/im;

/** The page starts afresh for each game. Unsaved work on this one is in its draft. @param {File} file @param {Handle} [handle] @returns {Promise<unknown>} */
async function open(file, handle) {
  if (COLLECTION_NAME.test(file.name)) {
    if (work.lastGame) return importLevels(file);
    throw new Error(`${file.name} holds only levels. Open a game first, to add them to it.`);
  }
  const hex = await encodeFile(file);
  const { text, is_wrapped: isWrapped } = await call('read', { file: hex, name: file.name });
  /* Saving must not replace an exported page by its source. */
  if (isWrapped) return open(new File([text], `${file.name.replace(/\.\w+$/, '')}.pzs`));
  return location.assign(`?file=${(await addRecord(file.name, hex, handle)).id}`);
}

async function pick() {
  const showPicker = Reflect.get(window, 'showOpenFilePicker');
  if (!showPicker) return control('open-file').click();
  try {
    const [handle] = await showPicker();
    return await open(await handle.getFile(), handle);
  } catch (error) {
    if (error instanceof DOMException && error.name === 'AbortError') return undefined;
    /* As in a frame of another site. */
    if (error instanceof DOMException && error.name === 'SecurityError')
      return control('open-file').click();
    return complain(error);
  }
}

/** @param {DragEvent} event */
async function onDrop(event) {
  const item = [...(event.dataTransfer?.items ?? [])].find(({ kind }) => kind === 'file');
  const file = item?.getAsFile();
  if (!item || !file) return;
  /* CodeMirror would put the file's text into the source. */
  event.stopPropagation();
  event.preventDefault();
  const handle = await Reflect.get(item, 'getAsFileSystemHandle')?.call(item);
  if (handle?.kind === 'directory') throw new Error(`${file.name} is a folder.`);
  await open(file, handle ?? undefined);
}

/** @param {ClipboardEvent} event */
async function onPaste(event) {
  if (isTyping(event) || !event.clipboardData) return;
  const text = event.clipboardData.getData('text/plain');
  const [file] = event.clipboardData.files;
  if (file) await open(file);
  else if (GAME_TEXT.test(text)) await open(new File([text], 'pasted.pzs'));
}

/** @param {FileRecord} record */
function recentItem({ id, name, openedAt }) {
  const forget = () => forgetRecord(id).then(showRecentFiles).catch(complain);
  return html(
    'li',
    {},
    html('a', { href: `?file=${id}` }, name),
    html('span', { class: 'note' }, new Date(openedAt).toLocaleString()),
    html('button', { class: 'link', 'aria-label': `Forget ${name}`, click: forget }, 'Forget'),
  );
}

export async function showRecentFiles() {
  const records = await listRecords().catch(() => []);
  setChildren(byId('recent'), ...records.map(recentItem));
}

export function startOpening() {
  const chooser = control('open-file');
  onClick('open', pick);
  chooser.addEventListener('change', () => {
    if (chooser.files?.length) open(chooser.files[0]).catch(complain);
    chooser.value = '';
  });
  addEventListener(
    'dragover',
    (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
  );
  addEventListener('drop', (event) => onDrop(event).catch(complain), { capture: true });
  addEventListener('paste', (event) => onPaste(event).catch(complain));
}
