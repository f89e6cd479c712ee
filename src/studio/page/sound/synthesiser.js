/** From a voice to samples. A tick is 1/44100 s, and has eight steps of the oscillator. */

/** @import { Voice } from './voice.js' */

export const SAMPLE_RATE = 22050;
const STEPS = 8;
/** The reference's grainy sound: it averages eight ticks, and holds that for four samples. */
const TICKS_AVERAGED = 8;
const SAMPLES_HELD = 4;
const GAIN = Math.expm1(0.25);
const ECHO_STEPS = 1024;
const NOISE_STEPS = 32;

/** @param {number} value @param {number} low @param {number} high */
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
/** @param {number} pitch */
const periodOf = (pitch) => 100 / (pitch * pitch + 0.001);
/** @param {number} speed */
const ticksOf = (speed) => Math.floor((1 - speed) ** 2 * 20000 + 32);

/** The loudness at each tick. @param {Voice} voice */
function envelope({ attack, sustain, decay, punch }) {
  /** @type {[number, (part: number) => number][]} */
  const stages = [
    [attack, (part) => part],
    [sustain, (part) => 1 + (1 - part) * 2 * punch],
    [decay, (part) => 1 - part],
  ];
  return stages.flatMap(([time, loudness]) => {
    const length = Math.floor(time * time * 100000);
    return Array.from({ length }, (_, tick) => loudness((tick + 1) / length));
  });
}

/** Gives a function from each tick in turn to the wave's period and duty. @param {Voice} voice */
function makeTone(voice) {
  const repeatEvery = voice.repeatSpeed === 0 ? Infinity : ticksOf(voice.repeatSpeed);
  const leapAt = voice.leapSpeed === 1 ? Infinity : ticksOf(voice.leapSpeed);
  const leap = 1 + voice.leap ** 2 * (voice.leap >= 0 ? -0.9 : 10);
  const opening = {
    period: periodOf(voice.pitch),
    slide: 1 - voice.slide ** 3 * 0.01,
    duty: 0.5 - voice.duty * 0.5,
    hasLeapt: false,
  };
  let now = { ...opening };
  let wobble = 0;
  return (/** @type {number} */ tick) => {
    if ((tick + 1) % repeatEvery === 0) now = { ...opening };
    if (!now.hasLeapt && tick >= leapAt) {
      now.hasLeapt = true;
      now.period *= leap;
    }
    now.slide -= voice.slideChange ** 3 * 0.000001;
    now.period = Math.min(now.period * now.slide, periodOf(voice.lowestPitch));
    now.duty = clamp(now.duty - voice.dutySweep * 0.00005, 0, 0.5);
    wobble += voice.vibratoSpeed ** 2 * 0.01;
    const vibrato = 1 + Math.sin(wobble) * Math.max(0, voice.vibrato * 0.5);
    return { period: Math.max(8, Math.floor(now.period * vibrato)), duty: now.duty };
  };
}

/** @type {Record<string, (part: number, duty: number) => number>} */
const SHAPES = {
  square: (part, duty) => (part < duty ? 0.5 : -0.5),
  sawtooth: (part) => 1 - part * 2,
  sine: (part) => Math.sin(part * 2 * Math.PI),
  triangle: (part) => Math.abs(1 - part * 2) - 1,
  breaker: (part) => Math.abs(1 - part * part * 2) - 1,
};

/** @param {string} wave @param {() => number} random */
function makeOscillator(wave, random) {
  const shape = SHAPES[wave];
  const drawNoise = () => Array.from({ length: NOISE_STEPS }, () => random() * 2 - 1);
  let noise = drawNoise();
  let phase = 0;
  return (/** @type {{period: number, duty: number}} */ { period, duty }) => {
    if (++phase >= period) {
      phase %= period;
      if (!shape) noise = drawNoise();
    }
    return shape ? shape(phase / period, duty) : noise[Math.floor((phase * NOISE_STEPS) / period)];
  };
}

/** @param {Voice} voice @returns {(input: number) => number} */
function makeLowPass(voice) {
  if (voice.lowPass === 1) return (input) => input;
  let cutoff = voice.lowPass ** 3 * 0.1;
  const damping = Math.min(0.8, (5 / (1 + voice.resonance ** 2 * 20)) * (0.01 + cutoff));
  let output = 0;
  let speed = 0;
  return (input) => {
    cutoff = clamp(cutoff * (1 + voice.lowPassSweep * 0.0001), 0, 0.1);
    speed += (input - output) * cutoff;
    speed -= speed * damping;
    return (output += speed);
  };
}

/** The high-pass filter and the phaser, whose sweeps move once a tick. @param {Voice} voice */
function makeEffects(voice) {
  const echoes = new Float64Array(ECHO_STEPS);
  let cutoff = voice.highPass ** 2 * 0.1;
  let offset = voice.phaser * Math.abs(voice.phaser) * 1020;
  let previous = 0;
  let output = 0;
  let step = 0;
  return (/** @type {number} */ input) => {
    if (step % STEPS === 0) {
      cutoff = clamp(cutoff * (1 + voice.highPassSweep * 0.0003), 0.00001, 0.1);
      offset += voice.phaserSweep * Math.abs(voice.phaserSweep);
    }
    output += input - previous;
    output -= output * cutoff;
    previous = input;
    echoes[step % ECHO_STEPS] = output;
    const delay = Math.min(Math.abs(Math.floor(offset)), ECHO_STEPS - 1);
    return output + echoes[(step++ - delay + ECHO_STEPS) % ECHO_STEPS];
  };
}

/** @param {Voice} voice @param {() => number} [random] For noise, which no seed fixes. */
export function synthesise(voice, random = Math.random) {
  const loudness = envelope(voice);
  const toneAt = makeTone(voice);
  const oscillate = makeOscillator(voice.wave, random);
  const lowPass = makeLowPass(voice);
  const effects = makeEffects(voice);
  const sums = new Float64Array(Math.ceil(loudness.length / TICKS_AVERAGED));
  loudness.forEach((level, tick) => {
    const tone = toneAt(tick);
    for (let step = 0; step < STEPS; step++) {
      sums[Math.floor(tick / TICKS_AVERAGED)] += effects(lowPass(oscillate(tone))) * level;
    }
  });
  return Float32Array.from(
    { length: sums.length * SAMPLES_HELD },
    (_, i) => (sums[Math.floor(i / SAMPLES_HELD)] / (TICKS_AVERAGED * STEPS)) * GAIN,
  );
}
