/** Seeded lopsided inputs, on which the cost must follow the input and the answer. */
import type { Contacts, Tracks } from "../www/api/index.ts";

type Uniform = () => number;
type Fix = [id: string, time: number, x: number, y: number];

const SEED = 7;
const DIGITS = 7;
const HOURS = 3600;

function seeded(): Uniform {
  let state = SEED;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

const range = (n: number) => Array.from({ length: n }, (_, at) => at);
const rounded = (value: number) => Number(value.toFixed(DIGITS));

function tracksOf(fixes: Fix[], options: Pick<Tracks, "maxGap" | "metric"> = {}): Tracks {
  return {
    kind: "tracks",
    ids: fixes.map(([id]) => id),
    times: Float64Array.from(fixes, ([, time]) => rounded(time)),
    coords: Float64Array.from(
      fixes.flatMap(([, , x, y]) => [x, y]),
      rounded,
    ),
    dim: 2,
    ...options,
  };
}

/** One entity in contact with n others, who each have a neighbour. */
export function hub(n: number): Contacts {
  const uniform = seeded();
  const below = (bound: number) => Math.floor(bound * uniform());
  const rows = range(n).flatMap((partner) => {
    const start = below(1000);
    const other = (partner + 1 + below(5)) % n;
    const aside = below(1000);
    return [
      { source: "hub", target: `p${partner}`, start, end: start + 1000 + below(1000) },
      { source: `p${partner}`, target: `p${other}`, start: aside, end: aside + below(2000) },
    ];
  });
  return {
    kind: "contacts",
    sources: rows.map(({ source }) => source),
    targets: rows.map(({ target }) => target),
    starts: Float64Array.from(rows, ({ start }) => start),
    ends: Float64Array.from(rows, ({ end }) => end),
  };
}

/** n fixes: half from ten fast loggers, which roam among the slow ones that give the rest. */
export function uneven(n: number): Tracks {
  const uniform = seeded();
  const slowLoggers = n / 200;
  const fastFixes = n / 20;
  const side = 3 * Math.sqrt(slowLoggers);
  const fast = range(10).flatMap((logger) => {
    const phase = 6 * uniform();
    return range(fastFixes).map((fix): Fix => {
      const time = (fix * 1e6) / fastFixes;
      const x = (side * (1 + Math.sin(time * 1e-4 + phase))) / 2;
      const y = (side * (1 + Math.cos(time * 1.3e-4 + 2 * phase))) / 2;
      return [`f${logger}`, time, x, y];
    });
  });
  const slow = range(slowLoggers).flatMap((logger) => {
    const [x, y] = [side * uniform(), side * uniform()];
    return range(100).map(
      (fix): Fix => [`s${logger}`, (fix + 0.9 * uniform()) * 1e4, x + uniform(), y + uniform()],
    );
  });
  return tracksOf([...fast, ...slow], { maxGap: 30_000 });
}

/** n things in one crowd, which arrive and leave over ten instants. There are 55 groups. */
export function stadium(n: number): Tracks {
  const uniform = seeded();
  const fixes = range(n).flatMap((thing) => {
    const [x, y] = [10 * uniform(), 10 * uniform()];
    return range(30).map(
      (fix): Fix => [`p${thing}`, 10 * fix + (thing % 10), x + uniform(), y + uniform()],
    );
  });
  return tracksOf(fixes);
}

function anywhere(uniform: Uniform): [lon: number, lat: number] {
  const lat = 40 * Math.asin(2 * uniform() - 1);
  return [359 * uniform() - 180, lat];
}

const timeOfStop = (stop: number) => 1.7e9 + 10 * HOURS * stop;

/** n things that keep within a metre or two on legs between continents. */
export function flights(n: number): Tracks {
  const uniform = seeded();
  const fixes = range(50).flatMap((stop) => {
    const [lon, lat] = anywhere(uniform);
    return range(n).map((thing): Fix => {
      const north = 1e-5 * uniform();
      return [`p${thing}`, timeOfStop(stop), lon + 1e-5 * uniform(), lat + north];
    });
  });
  return tracksOf(fixes, { metric: "haversine" });
}

/** n things that each go their own way on such legs. */
export function airways(n: number): Tracks {
  const uniform = seeded();
  const fixes = range(9).flatMap((stop) =>
    range(n).map((thing): Fix => [`p${thing}`, timeOfStop(stop), ...anywhere(uniform)]),
  );
  return tracksOf(fixes, { metric: "haversine" });
}
