/** The static site in the place of `pzs studio`, for the same tests. */
import { once } from 'node:events';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';

const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};
const PLACE = '/some/folder/';

/** The plainest file host: it sends no header but a type, and does not know that of WebAssembly. */
export async function hostSite(folder) {
  const requests = [];
  const server = createServer(async (request, reply) => {
    requests.push(`${request.method} ${request.url}`);
    const name = new URL(request.url, 'http://host').pathname.slice(PLACE.length) || 'index.html';
    const body = await readFile(join(folder, name)).catch(() => undefined);
    const type = TYPES[extname(name)] ?? 'application/octet-stream';
    reply.writeHead(body ? 200 : 404, { 'Content-Type': type }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    address: `http://127.0.0.1:${server.address().port}${PLACE}`,
    requests,
    stop() {
      server.close();
      server.closeAllConnections();
    },
  };
}

/**
 * A headless browser has no pickers. These give a true handle, which the page can store, but its
 * reads and writes go to the test's file.
 */
export async function pickAlways(context, path) {
  await context.exposeFunction('readPicked', () => ({
    hex: readFileSync(path, 'hex'),
    lastModified: statSync(path).mtimeMs,
  }));
  await context.exposeFunction('writePicked', (hex) => writeFileSync(path, hex, 'hex'));
  await context.addInitScript(() => {
    const pick = async () =>
      (await navigator.storage.getDirectory()).getFileHandle('game.pzs', { create: true });
    window.showSaveFilePicker = pick;
    window.showOpenFilePicker = async () => [await pick()];
    Object.assign(FileSystemFileHandle.prototype, {
      async getFile() {
        const { hex, lastModified } = await window.readPicked();
        return new File([Uint8Array.fromHex(hex)], this.name, { lastModified });
      },
      createWritable() {
        let hex = '';
        return { write: (bytes) => (hex += bytes.toHex()), close: () => window.writePicked(hex) };
      },
    });
  });
}
