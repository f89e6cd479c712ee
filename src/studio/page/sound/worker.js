/** Makes sounds on a thread of its own: a long one would hold up the keys. */
import { voiceOf } from './seeds.js';
import { synthesise } from './synthesiser.js';

addEventListener('message', ({ data: seed, ports }) => {
  ports[0].postMessage(synthesise(voiceOf(seed)));
});
