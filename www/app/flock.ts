/** A made-up flock of sheep, which parts round two copses and meets again. Lengths are in metres. */
import type { OutlineSource, TrackData } from "../element/index.ts";
import { letter } from "./link.ts";
import { random, sunflower } from "./synthetic.ts";

const START = Date.UTC(2024, 4, 12, 7);
const FIX_EVERY = 15_000;
const FIXES = 241;
/** How far the flock walks, from west to east. */
const WALK = 900;
/** The room between sheep, and how far each wanders from its place among the others. */
const SPACING = 3.2;
const WANDER = 2;

/** How far to one side a band is, from 0 to 1, as it goes round something between two places. */
function detour(along: number, from: number, to: number): number {
  const share = Math.min(1, Math.max(0, (along - from) / (to - from)));
  return Math.sin(Math.PI * share) ** 2;
}

/** The middle band takes the north of the first copse, and the south of the second. */
const BANDS = [
  { size: 18, north: (x: number) => 16 + 95 * detour(x, 70, 430) + 120 * detour(x, 480, 850) },
  { size: 12, north: (x: number) => 95 * detour(x, 70, 430) - 70 * detour(x, 480, 850) },
  { size: 18, north: (x: number) => -16 - 110 * detour(x, 70, 430) - 70 * detour(x, 480, 850) },
];

/** The way of the whole flock bends a little. */
const bend = (x: number) => 25 * Math.sin((2 * Math.PI * x) / WALK);

export function flock(): TrackData {
  const { uniform } = random(17);
  const ids: string[] = [];
  const times: number[] = [];
  const coords: number[] = [];
  for (const [band, { size, north }] of BANDS.entries()) {
    for (let member = 0; member < size; member++) {
      const id = `${letter(band)}${member + 1}`;
      const place = sunflower(member, SPACING);
      const waves = [0, 1].map(() => ({
        phase: 2 * Math.PI * uniform(),
        pace: 0.05 + 0.1 * uniform(),
      }));
      for (let fix = 0; fix < FIXES; fix++) {
        const [east, aside] = waves.map(({ phase, pace }) => WANDER * Math.sin(phase + pace * fix));
        const x = (WALK * fix) / (FIXES - 1);
        ids.push(id);
        times.push(START + FIX_EVERY * fix);
        coords.push(x + place.x + east, bend(x) + north(x) + place.y + aside);
      }
    }
  }
  return { kind: "tracks", ids, times, coords, dim: 2, timeUnit: "ms", lengthUnit: "m" };
}

const RING_CORNERS = 48;

/** A closed, lumpy oval. */
const oval = (x: number, y: number, across: number, up: number) =>
  Array.from({ length: RING_CORNERS + 1 }, (_, corner) => {
    const angle = (2 * Math.PI * (corner % RING_CORNERS)) / RING_CORNERS;
    const bulge = 1 + 0.07 * Math.sin(3 * angle + x) + 0.04 * Math.sin(5 * angle);
    return [x + bulge * across * Math.cos(angle), y + bulge * up * Math.sin(angle)];
  });

/** The pasture, with a hole for each copse. */
export const PASTURE: OutlineSource = {
  type: "Polygon",
  coordinates: [oval(WALK / 2, 0, 570, 250), oval(250, 10, 60, 48), oval(665, 8, 62, 45)],
};
