/** Seeded tracks in the plane, queried with radius 1. Fixes are about 10 apart, on no common clock. */
import { type Random, random } from "./workloads.ts";

const MAX_GAP = 100;

export interface TrackData {
  kind: "tracks";
  ids: Uint32Array;
  times: Float64Array;
  coords: Float64Array;
  dim: number;
  maxGap: number;
}

type Path = (time: number) => number[];

interface TrackWorkload {
  tau: number;
  /** The slice of time that suits the peer best. */
  slice: number;
  /** Gives the path of each entity in turn. */
  paths(entities: number, g: Random): (entity: number) => Path;
}

/** A smooth path that stays near a place. */
function wander(g: Random, side: number, range: number, period: number): Path {
  const [x, y] = [g.uniform() * side, g.uniform() * side];
  const waves = [0, 1, 2, 3].map(() => ({
    pace: (2 * Math.PI) / (period * (0.5 + g.uniform())),
    phase: 2 * Math.PI * g.uniform(),
  }));
  const wave = (k: number, t: number) => range * Math.sin(waves[k].pace * t + waves[k].phase);
  return (t) => [x + wave(0, t) + wave(1, t), y + wave(2, t) + wave(3, t)];
}

export const trackWorkloads: Record<string, TrackWorkload> = {
  // Everyone goes their own way: many brief passes, and few that last.
  traffic: { tau: 150, slice: 40, paths: (n, g) => () => wander(g, Math.sqrt(n), 6, 2500) },
  // Herds of 20 travel together, and their noisy fixes make contacts flicker.
  herds: {
    tau: 300,
    slice: 80,
    paths: (n, g) => {
      const herds = Array.from({ length: Math.ceil(n / 20) }, () =>
        wander(g, 2 * Math.sqrt(n), 10, 5000),
      );
      return (entity) => {
        const herd = herds[Math.floor(entity / 20)];
        const own = wander(g, 0, 0.4, 4000);
        return (t) => herd(t).map((centre, k) => centre + own(t)[k] + 0.03 * g.normal());
      };
    },
  },
  // Nearly everyone lies still, close to many others, and goes on reporting.
  moorings: {
    tau: 2000,
    slice: 80,
    paths: (n, g) => (entity) => {
      const path = wander(g, Math.sqrt(n / 4), entity % 10 ? 0 : 3, 2500);
      return (t) => path(t).map((place) => place + 0.003 * g.normal());
    },
  },
};

export function generateTracks(name: string, entities: number, fixes: number, seed = 1): TrackData {
  const g = random(seed);
  const pathOf = trackWorkloads[name].paths(entities, g);
  const ids = new Uint32Array(entities * fixes);
  const times = new Float64Array(ids.length);
  const coords = new Float64Array(2 * ids.length);
  for (let entity = 0, row = 0; entity < entities; entity++) {
    const path = pathOf(entity);
    for (let fix = 0, time = Math.floor(10 * g.uniform()); fix < fixes; fix++, row++) {
      ids[row] = entity;
      times[row] = time;
      coords.set(path(time), 2 * row);
      time += g.uniform() < 0.0005 ? 300 : 7 + Math.floor(7 * g.uniform());
    }
  }
  return { kind: "tracks", ids, times, coords, dim: 2, maxGap: MAX_GAP };
}
