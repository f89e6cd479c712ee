/**
 * From a sound's seed to a voice. The last digit picks a family, and all but the last two key the
 * dice. A game sounds the same as in the reference only if every number is drawn in the same order,
 * even one that is then thrown away.
 */
import { bird } from './birds.js';
import { Dice } from './dice.js';
import { PLAIN_VOICE, drawFilters, drawPhaser, drawWave } from './voice.js';

/** @import { Voice } from './voice.js' */
/** @typedef {(dice: Dice) => Partial<Voice>} Family */

/** @type {Family} */
const drawVibrato = (dice) =>
  dice.coin() ? { vibrato: dice.range(0, 0.7), vibratoSpeed: dice.range(0, 0.6) } : {};

/** @type {Family} */
const drawHighPass = (dice) => (dice.coin() ? { highPass: dice.range(0, 0.3) } : {});

/** @type {Family} */
const drawLeap = (dice) => ({ leapSpeed: dice.range(0.6, 0.3), leap: dice.range(0.8, -1.6) });

/** @type {Family} */
function coin(dice) {
  const voice = {
    wave: drawWave(dice),
    pitch: dice.range(0.4, 0.5),
    sustain: dice.range(0, 0.1),
    decay: dice.range(0.1, 0.4),
    punch: dice.range(0.3, 0.3),
  };
  if (!dice.coin()) return voice;
  const leapSpeed = dice.range(0.5, 0.2);
  const above = (dice.below(7) | 1) + 1;
  return { ...voice, leapSpeed, leap: above / (above + (dice.below(7) | 1) + 2) };
}

/** @type {Family} */
function laser(dice) {
  if (dice.below(3) === 2 && dice.coin()) dice.coin();
  const wave = drawWave(dice);
  const pitch = dice.range(0.5, 0.5);
  return {
    wave,
    pitch,
    lowestPitch: Math.max(0.2, dice.range(pitch - 0.2, -0.6)),
    slide: dice.range(-0.15, -0.2),
    ...(dice.oneIn(3) && {
      pitch: dice.range(0.3, 0.6),
      lowestPitch: dice.range(0, 0.1),
      slide: dice.range(-0.35, -0.3),
    }),
    ...(dice.coin()
      ? { duty: dice.range(0, 0.5), dutySweep: dice.range(0, 0.2) }
      : { duty: dice.range(0.4, 0.5), dutySweep: dice.range(0, -0.7) }),
    sustain: dice.range(0.1, 0.2),
    decay: dice.range(0, 0.4),
    ...(dice.coin() && { punch: dice.range(0, 0.3) }),
    ...(dice.oneIn(3) && { phaser: dice.range(0, 0.2), phaserSweep: dice.range(0, -0.2) }),
    ...drawHighPass(dice),
  };
}

/** @type {Family} */
const explosion = (dice) => ({
  ...(dice.coin()
    ? { pitch: dice.range(0.1, 0.4) ** 2, slide: dice.range(-0.1, 0.4) }
    : { pitch: dice.range(0.2, 0.7) ** 2, slide: dice.range(-0.2, -0.2) }),
  ...(dice.oneIn(5) && { slide: 0 }),
  ...(dice.oneIn(3) && { repeatSpeed: dice.range(0.3, 0.5) }),
  sustain: dice.range(0.1, 0.3),
  decay: dice.range(0, 0.5),
  ...(dice.oneIn(2) && drawPhaser(dice)),
  punch: dice.range(0.2, 0.6),
  ...drawVibrato(dice),
  ...(dice.oneIn(3) && drawLeap(dice)),
});

/** @type {Family} */
const powerUp = (dice) => ({
  duty: dice.coin() ? 0 : dice.range(0, 0.6),
  wave: drawWave(dice),
  ...(dice.coin()
    ? {
        pitch: dice.range(0.2, 0.3),
        slide: dice.range(0.1, 0.4),
        repeatSpeed: dice.range(0.4, 0.4),
      }
    : { pitch: dice.range(0.2, 0.3), slide: dice.range(0.05, 0.2), ...drawVibrato(dice) }),
  sustain: dice.range(0, 0.4),
  decay: dice.range(0.1, 0.4),
});

/** @type {Family} */
const hurt = (dice) => ({
  duty: dice.oneIn(3) ? dice.range(0, 0.6) : 0,
  wave: drawWave(dice, {}),
  pitch: dice.range(0.2, 0.6),
  slide: dice.range(-0.3, -0.4),
  sustain: dice.range(0, 0.1),
  decay: dice.range(0.1, 0.2),
  ...drawHighPass(dice),
});

/** @type {Family} */
const jump = (dice) => ({
  wave: drawWave(dice),
  duty: dice.range(0, 0.6),
  pitch: dice.range(0.3, 0.3),
  slide: dice.range(0.1, 0.2),
  sustain: dice.range(0.1, 0.3),
  decay: dice.range(0.1, 0.2),
  ...drawHighPass(dice),
  lowPass: dice.coin() ? dice.range(1, -0.6) : 1,
});

/** @type {Family} */
function blip(dice) {
  dice.coin();
  let wave = drawWave(dice, {});
  if (wave === 'noise') wave = dice.coin() ? 'sawtooth' : 'square';
  return {
    wave,
    duty: wave === 'square' ? dice.range(0, 0.6) : 0,
    pitch: dice.range(0.2, 0.4),
    sustain: dice.range(0.1, 0.1),
    decay: dice.range(0, 0.2),
    highPass: 0.1,
  };
}

/** @type {Family} */
const push = (dice) => ({
  wave: drawWave(dice, { sine: 'noise', square: 'noise' }),
  pitch: dice.range(0.1, 0.4),
  slide: dice.range(0.05, 0.2),
  attack: dice.range(0.01, 0.09),
  sustain: dice.range(0.01, 0.09),
  decay: dice.range(0.01, 0.09),
  repeatSpeed: dice.range(0.3, 0.5),
  ...drawPhaser(dice),
  ...drawLeap(dice),
});

/** @type {Family} */
function anything(dice) {
  const voice = {
    wave: drawWave(dice, {}),
    pitch: dice.signed(2),
    ...(dice.coin() && { pitch: dice.signed(3) + 0.5 }),
    slide: dice.signed(5),
    slideChange: dice.signed(3),
    duty: dice.signed(1),
    dutySweep: dice.signed(3),
    vibrato: dice.signed(3),
    vibratoSpeed: dice.signed(1),
    attack: dice.signed(3),
    sustain: dice.signed(2),
    decay: dice.signed(1),
    punch: dice.range(0, 0.8) ** 2,
  };
  const { pitch, slide } = voice;
  if ((pitch > 0.7 && slide > 0.2) || (pitch < 0.2 && slide < -0.05)) voice.slide = -slide;
  if (voice.attack + voice.sustain + voice.decay < 0.2) {
    voice.sustain += dice.range(0.2, 0.3);
    voice.decay += dice.range(0.2, 0.3);
  }
  return {
    ...voice,
    ...drawFilters(dice),
    phaser: dice.signed(3),
    phaserSweep: dice.signed(3),
    repeatSpeed: dice.signed(1),
    leapSpeed: dice.signed(1),
    leap: dice.signed(1),
  };
}

const FAMILIES = [coin, laser, explosion, powerUp, hurt, jump, blip, push, anything, bird];

/** @param {number} seed @returns {Voice} */
export function voiceOf(seed) {
  const dice = new Dice(String((seed / 100) | 0));
  return { ...PLAIN_VOICE, ...FAMILIES[seed % FAMILIES.length](dice) };
}
