/** Plays a game's sounds. */
import { Cache } from '../core/cache.js';
import { preferences } from '../core/preferences.js';
import { SAMPLE_RATE } from './synthesiser.js';

/** @type {Cache<number, Promise<AudioBuffer | null>>} */
const buffers = new Cache(50);
/** @type {AudioNode | undefined} */
let input;
/** @type {Worker | undefined} */
let worker;

/** For a page that has worker.js inside it, bundled. @param {string} address */
export function useSoundScript(address) {
  worker = new Worker(address);
}

/** The reference softens every sound with three low-pass filters. */
function openSpeaker() {
  const context = new AudioContext();
  /** @type {AudioNode} */
  let node = context.destination;
  for (let i = 0; i < 3; i++) {
    const filter = new BiquadFilterNode(context, { frequency: 1600 });
    filter.connect(node);
    node = filter;
  }
  return node;
}

/** @param {number} seed */
async function makeBuffer(seed) {
  const { port1, port2 } = new MessageChannel();
  worker ??= new Worker('sound/worker.js', { type: 'module' });
  worker.postMessage(seed, [port2]);
  const samples = await new Promise((resolve) => (port1.onmessage = ({ data }) => resolve(data)));
  port1.close();
  if (!samples.length) return null;
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: SAMPLE_RATE });
  buffer.copyToChannel(samples, 0);
  return buffer;
}

/** @param {number | undefined} seed */
export function playSound(seed) {
  /* Before the first click or key a browser would hold the sound back, and play it late. */
  if (seed !== undefined && !preferences.muted && navigator.userActivation.hasBeenActive)
    hearSound(seed);
}

/** One that the user has asked for, so even when games are muted. @param {number} seed */
export async function hearSound(seed) {
  input ??= openSpeaker();
  const buffer = await buffers.get(seed, () => makeBuffer(seed));
  const source = new AudioBufferSourceNode(input.context, { buffer });
  source.connect(input);
  source.start();
}
