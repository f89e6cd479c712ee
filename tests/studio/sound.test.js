import assert from 'node:assert/strict';
import { test } from 'node:test';
import { voiceOf } from '../../src/studio/page/sound/seeds.js';
import { synthesise } from '../../src/studio/page/sound/synthesiser.js';

/** A seed of each family, with the reference's samples and zero crossings at 5512 Hz. */
const MEASURED = [
  [1234500, 650, 317],
  [93148301, 677, 271],
  [85062202, 1420, 3],
  [76976103, 3495, 1169],
  [68890004, 205, 20],
  [60803905, 2632, 580],
  [52717806, 473, 210],
  [44631707, 185, 0],
  [36545608, 15974, 23],
  [28459509, 2888, 1939],
];

test('a sound has the length and the pitch that the reference gives it', () => {
  for (const [seed, length, crossings] of MEASURED) {
    const samples = synthesise(voiceOf(seed), () => 0.75);
    const turns = samples.filter((sample, i) => i > 0 && sample > 0 !== samples[i - 1] > 0);
    assert(Math.abs(samples.length / 4 - length) <= 1, `${seed}: ${samples.length} samples`);
    assert(Math.abs(turns.length - crossings) <= 1, `${seed}: ${turns.length} crossings`);
  }
});
