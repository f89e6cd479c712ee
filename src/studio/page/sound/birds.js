/** Birdsong, the tenth family of sounds: mostly a fixed voice with each setting nudged. */
import { PLAIN_VOICE, drawFilters, drawPhaser, drawWave } from './voice.js';

/** @import { Dice, Setting, Voice } from './voice.js' */

/** In the order in which the first three calls draw them. */
const SETTINGS = /** @type {Setting[]} */ (Object.keys(PLAIN_VOICE).slice(1));

const CHIRP = [
  0.4304400932967592, 0.15739346034252394, 0.004488201744871758, 0.07478075528212291,
  0.9865265720147687, 0, -0.2995018224359539, 0.004598608156964473, -0.2202799497929496,
  0.8084998703158364, -0.46410459213693644, -0.10955361249587248, -0.9031808754347107,
  -0.8128699999808343, 0.701486018932, -0.9424902314367765, -0.1055482222272056, 0.9989765717851521,
  -0.25051720626043017, 0.32777871505494693, 0.0023548750981756753, -0.002375673204842568,
];
const WHISTLE = [
  0.5277795946672003, 0.18243733568468432, -0.020159754546840117, 0.1561353422051903,
  0.9028855606533718, -0.008842787837148716, -0.1, -0.012891241489551925, -0.17923136138403065,
  0.908263385610142, 0.41690153355414894, 0.00107662331958607, -0.8735363011184684,
  -0.7397985366747507, 0.0591789344172107, -0.9961184222777699, -0.08234769395850523,
  0.9412475115697335, -0.18261358925834958, 0.24541438107389477, -0.01831940280978611,
  -0.03857383633171346,
];

/** Two more calls, in the order in which they are drawn. @type {[Setting, number, number][]} */
const TRILLS = [
  ['leap', -0.35697118026766184, 0.2697849293151393],
  ['leapSpeed', 0.3581140690559588, -0.3131172257760948],
  ['pitch', 1.3260897696157528, 0.8090588299313949],
  ['duty', -0.30984900436710694, -0.6210022920964955],
  ['dutySweep', -0.0014374759133411626, -0.00043441813553182567],
  ['attack', 0.3160357835682254, 0.004321877246874195],
  ['decay', 0.1, 0.1],
  ['punch', 0.24323114016870148, 0.061737781504416146],
  ['sustain', 0.4, 0.4987252564798832],
  ['slideChange', 0.2866475886237244, 0.31700340314222614],
  ['lowestPitch', 0, 0],
  ['slide', -0.10956352368742976, -0.163380391341416],
  ['highPass', 0.20772718017889846, 0.4709005021145149],
  ['highPassSweep', 0.1564090637378835, 0.6924667290539194],
  ['lowPass', 0.6021372770637031, 0.8351398631384511],
  ['lowPassSweep', 0.24016227139979027, 0.36616557192873134],
  ['resonance', -0.08787383821160144, -0.08685777111664439],
  ['phaser', -0.381597686151701, -0.036084571580025544],
  ['phaserSweep', -0.0002481687661373495, -0.014806445085568108],
  ['repeatSpeed', 0.07812112809425686, -0.8094368475518489],
  ['vibratoSpeed', -0.13648848579133943, 0.4496665457171294],
  ['vibrato', 0.0018874158972302657, 0.23413762515532424],
];

/** @param {Dice} dice @param {number} value */
const nudge = (dice, value, reach = 0.1) => dice.range(value, 2 * reach) - reach;

/**
 * @param {Dice} dice
 * @param {number[]} values
 * @param {Partial<Record<Setting, (value: number) => number>>} exceptions
 */
function call(dice, values, exceptions) {
  const voice = { ...PLAIN_VOICE, wave: drawWave(dice) };
  SETTINGS.forEach((name, i) => {
    voice[name] = exceptions[name]?.(values[i]) ?? nudge(dice, values[i]);
  });
  return voice;
}

/** @param {Dice} dice */
function trill(dice) {
  const voice = { ...PLAIN_VOICE, wave: drawWave(dice) };
  const isSecond = dice.coin();
  for (const [name, first, second] of TRILLS) voice[name] = nudge(dice, isSecond ? second : first);
  return voice;
}

/** @param {Dice} dice @returns {Partial<Voice>} */
const tweet = (dice) => ({
  wave: drawWave(dice, { sawtooth: 'sine', noise: 'sine' }),
  pitch: dice.range(0.85, 0.15),
  slide: dice.range(0.3, 0.15),
  attack: dice.range(0, 0.09),
  sustain: dice.range(0.2, 0.3),
  decay: dice.range(0, 0.1),
  duty: dice.signed(1),
  dutySweep: dice.signed(3),
  repeatSpeed: dice.range(0.5, 0.1),
  ...drawPhaser(dice),
  leapSpeed: dice.range(0.4, 0.6),
  leap: dice.range(0.8, 0.1),
  ...drawFilters(dice),
});

/** @param {Dice} dice @returns {Partial<Voice>} */
export function bird(dice) {
  if (dice.oneIn(10)) {
    return call(dice, CHIRP, {
      slide(value) {
        const falling = nudge(dice, value);
        return dice.coin() ? falling : dice.range(0.1, 0.15);
      },
      slideChange: (value) => nudge(dice, value, 0.05),
      leap: () => 0,
      leapSpeed: () => 0,
      repeatSpeed: () => nudge(dice, 0.601486018932),
    });
  }
  if (dice.oneIn(10)) {
    return call(dice, WHISTLE, { lowestPitch: Number, slide: Number, slideChange: Number });
  }
  if (dice.oneIn(10)) return call(dice, CHIRP, {});
  return dice.oneIn(5) ? tweet(dice) : trill(dice);
}
