/** Made-up data, the same at every visit. Its sizes and spreads were chosen to look well. */
import type { Feed, ViewData } from "../element/index.ts";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
// Park and Miller's generator, whose products stay exact in double precision.
const MULTIPLIER = 48_271;
const MODULUS = 2 ** 31 - 1;
/** In radians. */
const GOLDEN_ANGLE = 2.4;

export function random(seed: number): { uniform(): number; normal(): number } {
  let state = seed;
  const uniform = () => {
    state = (state * MULTIPLIER) % MODULUS;
    return state / MODULUS;
  };
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()),
  };
}

/** A sunflower spiral keeps places apart without looking like a grid. */
export function sunflower(at: number, spacing: number): { x: number; y: number } {
  const distance = spacing * Math.sqrt(at + 0.4);
  const angle = GOLDEN_ANGLE * at;
  return { x: 1.5 * distance * Math.cos(angle), y: distance * Math.sin(angle) };
}

/** Members sit near the topics that they write about, and stay for a while. */
export function forum(): ViewData {
  const { uniform, normal } = random(2024);
  const topics = Array.from({ length: 16 }, (_, at) => ({
    ...sunflower(at, 11),
    spread: 2.5 + 3 * uniform(),
    peak: 3000 * uniform(),
  }));
  const coords: number[] = [];
  const starts: number[] = [];
  const ends: number[] = [];
  const names: string[] = [];
  for (let member = 1; member <= 2400; member++) {
    const { x, y, spread, peak } = topics[Math.floor(uniform() * topics.length)];
    const joined = Date.UTC(2012, 0, 1) + Math.round(peak + 300 * normal()) * DAY;
    coords.push(x + spread * normal(), y + spread * normal());
    starts.push(joined);
    ends.push(joined + Math.round(1500 * uniform() ** 2.5) * DAY);
    names.push(`member ${member}`);
  }
  return { coords, dim: 2, starts, ends, names, timeUnit: "ms" };
}

/** Stops along the ring roads and spokes of a city, at a steady thousand a day. */
export function city(length = 1_000_000): ViewData {
  const { uniform, normal } = random(7);
  const coords = new Float64Array(2 * length);
  const starts = new Float64Array(length);
  const ends = new Float64Array(length);
  for (let row = 0; row < length; row++) {
    const isOnRing = uniform() < 0.55;
    const distance = isOnRing ? 9 + 11 * Math.floor(4 * uniform()) : 50 * uniform() ** 0.7;
    const angle =
      2 * Math.PI * (isOnRing ? uniform() : Math.floor(9 * uniform()) / 9 + distance / 900);
    const bulge = 1 + 0.07 * Math.sin(3 * angle + distance);
    const spread = 0.25 + 1.6 * uniform() ** 4;
    coords[2 * row] = 1.45 * bulge * distance * Math.cos(angle) + spread * normal();
    coords[2 * row + 1] = bulge * distance * Math.sin(angle) + spread * normal();
    starts[row] = Date.UTC(2021, 0, 1) + 1000 * Math.round((uniform() * length * DAY) / 1e6);
    const season = 0.25 * Math.sin((2 * Math.PI * starts[row]) / (365 * DAY));
    ends[row] =
      starts[row] + 1000 * Math.round((5 * HOUR * Math.exp(season + 0.9 * normal())) / 1000);
  }
  return { coords, dim: 2, starts, ends, timeUnit: "ms" };
}

/** A festival: so many people before each stage that each is near thousands of others. */
export function crowd(length = 32_000): ViewData {
  const { uniform, normal } = random(3);
  const stages = [0, 1, 2].map((at) => sunflower(at, 16));
  const coords = new Float64Array(2 * length);
  const starts = new Float64Array(length);
  const ends = new Float64Array(length);
  for (let row = 0; row < length; row++) {
    const { x, y } = stages[row % stages.length];
    coords.set([x + 6 * normal(), y + 5 * normal()], 2 * row);
    starts[row] = Date.UTC(2024, 6, 6, 12) + MINUTE * Math.round(480 * uniform());
    ends[row] = starts[row] + 1000 * Math.round((-3 * HOUR * Math.log(uniform())) / 1000);
  }
  return { coords, dim: 2, starts, ends, timeUnit: "ms" };
}

export const FAIR_BOUNDS = [-75, -48, 75, 48] as const;

/** Real milliseconds between ticks. */
const TICK = 50;
/** Milliseconds of the fair in each tick. */
const FAIR_TICK = 3000;
/** It opens on a fair that is already busy. */
const EARLIER_TICKS = 400;

/** Visitors who come and go among the stalls of a fair, a minute to the second. It stops with its feed. */
export function runFair(feed: Feed): void {
  const { uniform, normal } = random(11);
  const leaving = new Map<string, number>();
  let now = Date.UTC(2024, 5, 1, 9);
  let visitors = 0;
  const tick = () => {
    now += FAIR_TICK;
    for (const [id] of [...leaving].filter(([, time]) => time <= now)) {
      feed.close(id, now);
      leaving.delete(id);
    }
    for (let arrivals = Math.floor(3.5 * uniform()); arrivals > 0; arrivals--) {
      const { x, y } = sunflower(Math.floor(12 * uniform()), 12);
      const id = `visitor ${++visitors}`;
      feed.open(id, [x + 6 * normal(), y + 5 * normal()], now);
      leaving.set(id, now + MINUTE * (1 + 24 * uniform() ** 2));
    }
    feed.advance(now);
  };
  for (let ticks = 0; ticks < EARLIER_TICKS; ticks++) tick();
  const timer = setInterval(() => {
    try {
      tick();
    } catch (error) {
      clearInterval(timer);
      if (Object(error).code !== "freed") throw error;
    }
  }, TICK);
}
