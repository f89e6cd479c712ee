/** The files that were opened in the page. The browser keeps them, so that they survive a reload. */

/**
 * @typedef {FileSystemFileHandle & {
 *   queryPermission(): Promise<PermissionState>,
 *   requestPermission(what: {mode: 'readwrite'}): Promise<PermissionState>,
 * }} Handle
 */

/**
 * @typedef {object} FileRecord
 * @property {1} format
 * @property {string} id
 * @property {string} name
 * @property {string} hex Its bytes, as last read or saved.
 * @property {Handle} [handle] Only some browsers let a page write to a file.
 * @property {number} openedAt
 */

const STORE = 'files';

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** Resolves once it is stored, since the page may leave then. @template T @param {(store: IDBObjectStore) => IDBRequest<T>} act */
async function transact(act) {
  const opening = indexedDB.open('pzs', 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: 'id' });
  const database = await resultOf(opening);
  const transaction = database.transaction(STORE, 'readwrite');
  const request = act(transaction.objectStore(STORE));
  database.close();
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  return request.result;
}

/** The latest first. @returns {Promise<FileRecord[]>} */
export const listRecords = async () =>
  (await transact((store) => store.getAll()))
    .filter(({ format }) => format === 1)
    .sort((a, b) => b.openedAt - a.openedAt);

/** @param {FileRecord} record */
export const keepRecord = (record) => transact((store) => store.put(record));

/** @param {string} id */
export const forgetRecord = (id) => transact((store) => store.delete(id));

/**
 * A file that was opened before gets its old id, and with that its unsaved work.
 * @param {string} name @param {string} hex @param {Handle} [handle]
 */
export async function addRecord(name, hex, handle) {
  let id = crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);
  for (const old of await listRecords()) {
    const isSame =
      handle && old.handle
        ? await handle.isSameEntry(old.handle)
        : !old.handle && old.name === name && old.hex === hex;
    if (isSame) id = old.id;
  }
  /** @type {FileRecord} */
  const record = { format: 1, id, name, hex, handle, openedAt: Date.now() };
  await keepRecord(record);
  return record;
}
