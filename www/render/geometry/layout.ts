/** Where points are drawn. Layout coordinates are near the origin, and y points down. */

import type { GeoPermissibleObjects } from "d3-geo";
import { geoCircle, geoInterpolate, geoProjection, geoStream } from "d3-geo";

export type Place = [x: number, y: number];
export type Bounds = [left: number, top: number, right: number, bottom: number];

export interface Layout {
  kind: "map" | "plane" | "line" | "projected" | "network";
  /** x and y for each point. */
  positions: Float64Array;
  /** What to show at first. On a map, the home leaves out the outliers. */
  home: Bounds;
  /** For x and for y: the coordinate that is drawn at 0, and how much of it one unit stands for. */
  scaling: { middles: readonly number[]; units: readonly number[] };
  /** Puts a row where its coordinates now are. */
  place(row: number): void;
  /** On a map or a plane: where two coordinates are drawn, and the reverse. */
  placeAt(coords: Place): Place;
  coordsAt(place: Place): Place;
  /** About how long a radius is, unless the picture cannot say. */
  lengthOf(radius: number, metric: string): number | undefined;
  /** The distance that one unit across stands for at a height, unless the picture cannot say. */
  unitAt(y: number, metric: string): number | undefined;
  /** The outlines of the places within `radius` of a place; none if they cannot be drawn. */
  disc(place: ArrayLike<number>, radius: number, metric: string): number[][];
}

interface Located {
  coords: ArrayLike<number>;
  dim: number;
  starts: ArrayLike<number>;
}

/** The width of the world, after which a map repeats. */
export const WORLD = 360;
/** The mean radius, in metres. */
export const EARTH_RADIUS = 6_371_008.8;
/** A map of more points than this opens without the outliers. */
const TRIMMED_FROM = 1000;
/** The share of the points on each side that are taken for outliers. */
const OUTLIERS = 0.015;
/** The share of outliers among the points in results, if there are at least `LEAST_COUNTED`. */
const COUNTED_OUTLIERS = 0.1;
const LEAST_COUNTED = 100;
/** Outliers within this share of the longer side from the others are shown after all. */
const NEARBY = 0.1;
/** Quantiles come from a sample of about this many coordinates. */
const QUANTILE_SAMPLE = 40_000;
/** What a map of no points shows. */
const INHABITED: Bounds = [-170, -90, 170, 60];
/** A disc of half a turn or more has no outline. */
const MOST_DEGREES = 179.9;
/** About how much the projection stretches lengths at middle latitudes. */
const STRETCH = 1.3;
/** Off a map, the points are scaled to be this wide. */
const WIDTH = 100;
/** In one dimension, the points' starts are scaled to be this high. */
const LINE_HEIGHT = 60;
const DISC_CORNERS = 96;
/** The power of each norm. Chebyshev's is infinite, and 200 draws as square a disc. */
const POWERS: Record<string, number> = { euclidean: 2, manhattan: 1, chebyshev: 200 };
/** Principal components come from no more rows and coordinates than these. */
const COMPONENT_SAMPLE = { rows: 2000, coordinates: 400_000 };
/** Rounds of power iteration, which is enough for a picture. */
const ROUNDS = 30;

/** Miller's projection: shapes stay fair at middle latitudes, and the poles stay on the map. */
const miller = (lat: number) => 1.25 * Math.log(Math.tan(Math.PI / 4 + 0.4 * lat));
const DEGREE = Math.PI / 180;
/** Where a latitude in radians is drawn, and the reverse. */
export const heightOf = (lat: number): number => -miller(lat) / DEGREE;
export const latitudeAt = (y: number): number =>
  2.5 * (Math.atan(Math.exp(-0.8 * y * DEGREE)) - Math.PI / 4);
const projection = geoProjection((lon, lat) => [lon, miller(lat)])
  .scale(WORLD / (2 * Math.PI))
  .translate([0, 0])
  .precision(0.05);

/** On a map, an x in the copy of the world that is nearest to another x. */
export const nearestCopy = (x: number, other: number): number =>
  x - WORLD * Math.round((x - other) / WORLD);

/**
 * On a map, the sides of the copy of the world that some places lie in, widened where a track
 * runs out of it.
 */
export function extentOf(positions: Float64Array): { west: number; east: number } {
  let least = Infinity;
  let most = -Infinity;
  for (let at = 0; at < positions.length; at += 2) {
    least = Math.min(least, positions[at]);
    most = Math.max(most, positions[at]);
  }
  const west = most > WORLD / 2 ? 0 : -WORLD / 2;
  return { west: Math.min(west, least), east: Math.max(west + WORLD, most) };
}

/** Where a row is. On a map, in the copy of the world that is nearest to another row. */
export function placeBeside({ positions, kind }: Layout, row: number, other: number): Place {
  const x = positions[2 * row];
  return [kind === "map" ? nearestCopy(x, positions[2 * other]) : x, positions[2 * row + 1]];
}

/** On a map, the place that is a share of the way along a great circle, in the copy of `from`. */
export function alongGreatCircle(from: Place, to: Place, share: number): Place {
  const degrees = ([x, y]: Place): Place => [x, latitudeAt(y) / DEGREE];
  const [longitude, latitude] = geoInterpolate(degrees(from), degrees(to))(share);
  const middle = (from[0] + to[0]) / 2;
  return [nearestCopy(longitude, middle), heightOf(latitude * DEGREE)];
}

/** The lines of a GeoJSON shape on the map, cut at the date line, as runs of x and y. */
export function mapLines(shape: GeoPermissibleObjects): number[][] {
  const lines: number[][] = [];
  const ignore = () => {};
  const sink = {
    point: (x: number, y: number) => void lines.at(-1)?.push(x, y),
    lineStart: () => void lines.push([]),
    lineEnd: ignore,
    polygonStart: ignore,
    polygonEnd: ignore,
  };
  geoStream(shape, projection.stream(sink));
  return lines;
}

/** Past two dimensions the layout shows two `axes`, or else the principal components. */
export function layOut(
  points: Located,
  isGeographic: boolean,
  axes?: readonly [number, number],
): Layout {
  if (isGeographic) return onMap(points);
  const { coords, dim, starts } = points;
  if (dim === 1) return fitted("line", starts.length, (row, axis) => (axis ? starts : coords)[row]);
  if (dim === 2) return fitted("plane", starts.length, (row, axis) => coords[2 * row + axis]);
  const chosen = axes && ((row: number, axis: number) => coords[dim * row + axes[axis]]);
  return fitted("projected", starts.length, chosen ?? principalComponents(points));
}

/** A layout of places that stand for no distance, such as those of a force layout. */
export function layOutNetwork(places: Float64Array): Layout {
  const layout = fitted("network", places.length / 2, (row, axis) => places[2 * row + axis]);
  return { ...layout, unitAt: () => undefined, lengthOf: () => undefined };
}

function onMap({ coords, starts }: Located): Layout {
  const positions = new Float64Array(2 * starts.length);
  let west = 0;
  const place = (row: number) => {
    positions[2 * row] = ((coords[2 * row] - west + WORLD) % WORLD) + west;
    positions[2 * row + 1] = heightOf(coords[2 * row + 1] * DEGREE);
  };
  const fill = (from: number) => {
    west = from;
    for (let row = 0; row < starts.length; row++) place(row);
    if (starts.length === 0) return INHABITED;
    return quantileBounds(positions, starts.length > TRIMMED_FROM ? OUTLIERS : 0);
  };
  // Data around the date line is narrower when longitudes run from 0 to 360.
  const pacific = fill(0);
  const atlantic = fill(-180);
  const width = ([left, , right]: Bounds) => right - left;
  const degrees = (radius: number) =>
    Math.min(MOST_DEGREES, ((radius / EARTH_RADIUS) * 180) / Math.PI);
  return {
    kind: "map",
    scaling: { middles: [0, 0], units: [1, 1] },
    home: width(pacific) < width(atlantic) / 2 ? fill(0) : atlantic,
    positions,
    place,
    placeAt: ([lon, lat]) => [lon, heightOf(lat * DEGREE)],
    coordsAt: ([x, y]) => [x, latitudeAt(y) / DEGREE],
    unitAt(y) {
      const metres = EARTH_RADIUS * DEGREE * Math.cos(latitudeAt(y));
      return metres > 0 ? metres : undefined;
    },
    lengthOf: (radius) => STRETCH * degrees(radius),
    disc(place, radius) {
      const centre: [number, number] = [place[0], latitudeAt(place[1]) / DEGREE];
      const lines = mapLines(geoCircle().center(centre).radius(degrees(radius))());
      // The outlines lie from -180 to 180, and the point may lie in the next copy of the world.
      const shifted = (shift: number) =>
        lines.map((line) => line.map((part, at) => (at % 2 ? part : part + shift)));
      return [...lines, ...shifted(place[0] > 0 ? WORLD : -WORLD)].filter((line) =>
        line.some((x, at) => at % 2 === 0 && Math.abs(x - place[0]) <= WORLD / 2),
      );
    },
  };
}

/**
 * On a map of many points, the part where nearly all of those that have a count are. Elsewhere, and
 * for a few points, the layout's home.
 */
export function boundsOfCounted({ kind, positions, home }: Layout, counts: Uint32Array): Bounds {
  if (kind !== "map" || counts.length <= TRIMMED_FROM) return home;
  const counted = positions.filter((_, at) => counts[at >> 1] > 0);
  if (counted.length / 2 < LEAST_COUNTED) return home;
  const [left, top, right, bottom] = quantileBounds(counted, COUNTED_OUTLIERS);
  const margin = NEARBY * Math.max(right - left, bottom - top);
  const isNearby = (x: number, y: number) =>
    Math.max(left - x, x - right, top - y, y - bottom) <= margin;
  return quantileBounds(
    counted.filter((_, at) => isNearby(counted[at - (at % 2)], counted[at | 1])),
    0,
  );
}

function quantileBounds(positions: Float64Array, share: number): Bounds {
  const stride = 2 * Math.ceil(share > 0 ? positions.length / QUANTILE_SAMPLE : 1);
  // Latitude 0, longitude 0 most often stands for an unknown place.
  const isOrigin = (at: number) => positions[at] === 0 && Math.abs(positions[at + 1]) < 1e-9;
  const hasOthers = share > 0 && positions.some((_, at) => at % stride === 0 && !isOrigin(at));
  const range = (axis: number) => {
    const values = positions
      .filter((_, at) => at % stride === axis && !(hasOthers && isOrigin(at - axis)))
      .sort();
    const skip = Math.floor(share * values.length);
    return [values[skip] ?? 0, values[values.length - 1 - skip] ?? 0];
  };
  const [[left, right], [top, bottom]] = [range(0), range(1)];
  return [left, top, right, bottom];
}

/** Centres and scales in double precision, so that huge or tiny coordinates survive `float`. */
function fitted(
  kind: Layout["kind"],
  length: number,
  along: (row: number, axis: number) => number,
): Layout {
  const middles: number[] = [];
  const sides: number[] = [];
  for (const axis of [0, 1]) {
    let low = Infinity;
    let high = -Infinity;
    for (let row = 0; row < length; row++) {
      low = Math.min(low, along(row, axis));
      high = Math.max(high, along(row, axis));
    }
    sides.push(Math.max(high - low, 0));
    middles.push(low + sides[axis] / 2);
  }
  const unit = (kind === "line" ? sides[0] : Math.max(...sides)) / WIDTH || 1;
  const units = [unit, kind === "line" ? -(sides[1] / LINE_HEIGHT || 1) : -unit];
  const positions = new Float64Array(2 * length);
  const place = (row: number) => {
    positions[2 * row] = (along(row, 0) - middles[0]) / units[0];
    positions[2 * row + 1] = (along(row, 1) - middles[1]) / units[1];
  };
  for (let row = 0; row < length; row++) place(row);
  const [right, bottom] = sides.map((side, axis) => Math.abs(side / units[axis]) / 2);
  return {
    kind,
    scaling: { middles, units },
    positions,
    home: [-right, -bottom, right, bottom],
    place,
    placeAt: ([x, y]) => [(x - middles[0]) / units[0], (y - middles[1]) / units[1]],
    coordsAt: ([x, y]) => [middles[0] + x * units[0], middles[1] + y * units[1]],
    unitAt: (_, metric) => (metric === "cosine" || length === 0 ? undefined : unit),
    lengthOf: (radius, metric) => (metric === "cosine" ? undefined : radius / unit),
    disc(place, radius, metric) {
      const power = POWERS[metric] ?? Number(metric.split(":")[1]);
      if (kind !== "plane" || !power) return [];
      const outline = Array.from({ length: DISC_CORNERS }, (_, step) => {
        const angle = (2 * Math.PI * step) / DISC_CORNERS;
        const ray = [Math.cos(angle), Math.sin(angle)];
        const norm = (Math.abs(ray[0]) ** power + Math.abs(ray[1]) ** power) ** (1 / power) || 1;
        return ray.map((part, axis) => place[axis] + ((part / norm) * radius) / unit);
      });
      return [outline.flat()];
    },
  };
}

/** Projects on the two directions of most spread, found by power iteration over a sample. */
function principalComponents({
  coords,
  dim,
  starts,
}: Located): (row: number, axis: number) => number {
  const stride = Math.ceil(
    starts.length / Math.min(COMPONENT_SAMPLE.rows, COMPONENT_SAMPLE.coordinates / dim),
  );
  const rows = Array.from({ length: Math.ceil(starts.length / stride) }, (_, at) => at * stride);
  const vector = (fill: (axis: number) => number) =>
    Float64Array.from({ length: dim }, (_, axis) => fill(axis));
  const mean = vector((axis) =>
    rows.reduce((sum, row) => sum + coords[row * dim + axis] / rows.length, 0),
  );
  const along = (row: number, direction: Float64Array) => {
    let sum = 0;
    for (let axis = 0; axis < dim; axis++)
      sum += (coords[row * dim + axis] - mean[axis]) * direction[axis];
    return sum;
  };
  const directions: Float64Array[] = [];
  for (const seed of [1, 2]) {
    let direction = vector((axis) => Math.sin(seed * (axis + 1)));
    for (let round = 0; round < ROUNDS; round++) {
      const next = vector(() => 0);
      for (const row of rows) {
        const weight = along(row, direction);
        for (let axis = 0; axis < dim; axis++)
          next[axis] += weight * (coords[row * dim + axis] - mean[axis]);
      }
      for (const earlier of directions) {
        const overlap = next.reduce((sum, value, axis) => sum + value * earlier[axis], 0);
        for (let axis = 0; axis < dim; axis++) next[axis] -= overlap * earlier[axis];
      }
      const length = Math.hypot(...next);
      if (length > 0 && length < Infinity) direction = next.map((value) => value / length);
    }
    directions.push(direction);
  }
  return (row, axis) => along(row, directions[axis]);
}
