/**
 * Where a game's file is. That of `pzs studio` is read and written by the server. One that was
 * opened in the page is handed to the same routes, which decode it and keep its encoding.
 */
import { bytesOf, call, encodeFile } from './api.js';
import { download } from './dom.js';
import { keepRecord } from './recent.js';

/** @import { FileRecord } from './recent.js' */

/**
 * @typedef {object} Disk Both give what the route of that name does.
 * @property {(version?: string) => Promise<any>} read
 * @property {(text: string, version: string) => Promise<any>} save
 */

/** @type {Disk} */
export const serverDisk = {
  read: (version) => call('read', { version }),
  save: (text, version) => call('save', { text, version }),
};

/** @implements {Disk} */
export class LocalDisk {
  /** The time and size at which the file was last read. */
  #stamp = '';

  /** @param {FileRecord} record */
  constructor(record) {
    this.record = record;
  }

  /** Gives false if the file has gone. Until the browser allows reading, the kept copy stands in. */
  async #refresh() {
    const { handle } = this.record;
    if ((await handle?.queryPermission()) !== 'granted' || !handle) return true;
    try {
      const file = await handle.getFile();
      const stamp = `${file.lastModified} ${file.size}`;
      if (stamp !== this.#stamp) await this.#keep(await encodeFile(file));
      this.#stamp = stamp;
      return true;
    } catch (error) {
      if (error instanceof DOMException && error.name === 'NotFoundError') return false;
      throw error;
    }
  }

  /** @param {string} hex */
  async #keep(hex) {
    if (hex !== this.record.hex) await keepRecord(Object.assign(this.record, { hex }));
  }

  /** @param {string} [version] */
  async read(version) {
    if (!(await this.#refresh())) return { version: '', text: '' };
    const reply = await call('read', { version, file: this.record.hex });
    if (reply.is_wrapped) throw new Error(`${this.record.name} is now a web page or a record.`);
    return reply;
  }

  /** @param {string} text @param {string} version */
  async save(text, version) {
    const { handle, name } = this.record;
    if (handle && (await handle.requestPermission({ mode: 'readwrite' })) !== 'granted')
      throw new Error(`Not saved: the browser may not write ${name}. You can download a copy.`);
    this.#stamp = '';
    await this.#refresh();
    const saved = await call('save', { text, version, file: this.record.hex });
    if (handle) {
      /* The browser writes a temporary file, and puts it in place on closing. */
      const stream = await handle.createWritable();
      await stream.write(bytesOf(saved.file));
      await stream.close();
    } else {
      download(name, bytesOf(saved.file));
    }
    await this.#keep(saved.file);
    return saved;
  }
}
