/** The settings of sfxr's synthesiser. Each is from 0, or -1, to 1. */
export const PLAIN_VOICE = {
  wave: 'square',
  attack: 0,
  sustain: 0.3,
  punch: 0,
  decay: 0.4,
  pitch: 0.3,
  lowestPitch: 0,
  slide: 0,
  slideChange: 0,
  vibrato: 0,
  vibratoSpeed: 0,
  leap: 0,
  leapSpeed: 0,
  duty: 0,
  dutySweep: 0,
  repeatSpeed: 0,
  phaser: 0,
  phaserSweep: 0,
  lowPass: 1,
  lowPassSweep: 0,
  resonance: 0,
  highPass: 0,
  highPassSweep: 0,
};

/** @typedef {typeof PLAIN_VOICE} Voice */
/** @typedef {Exclude<keyof Voice, 'wave'>} Setting */
/** @typedef {import('./dice.js').Dice} Dice */

const WAVES = ['square', 'sawtooth', 'sine', 'noise', 'triangle', 'breaker'];

/** @param {Dice} dice @param {Record<string, string>} [instead] */
export function drawWave(dice, instead = { noise: 'square' }) {
  const wave = WAVES[dice.below(WAVES.length)];
  return instead[wave] ?? wave;
}

/** @param {Dice} dice @returns {Partial<Voice>} */
export function drawFilters(dice) {
  const resonance = dice.signed(1);
  const lowPass = 1 - dice.range(0, 1) ** 3;
  const sweep = dice.signed(3);
  return {
    resonance,
    lowPass,
    lowPassSweep: lowPass < 0.1 && sweep < -0.05 ? -sweep : sweep,
    highPass: dice.range(0, 1) ** 5,
    highPassSweep: dice.signed(5),
  };
}

/** @param {Dice} dice @returns {Partial<Voice>} */
export const drawPhaser = (dice) => ({
  phaser: dice.range(-0.3, 0.9),
  phaserSweep: dice.range(0, -0.3),
});
