/** Where points are drawn. Layout coordinates are near the origin, and y points down. */

import type { GeoPermissibleObjects } from "d3-geo";
import { geoCircle, geoProjection, geoStream } from "d3-geo";

export type Bounds = [left: number, top: number, right: number, bottom: number];

export interface Layout {
  kind: "map" | "plane" | "line" | "projected";
  /** x and y for each point. */
  positions: Float32Array;
  /** What to show at first. On a map it leaves out the outliers. */
  home: Bounds;
  /** The outlines of the places within `radius` of a point; none if they cannot be drawn. */
  disc(row: number, radius: number, metric: string): number[][];
}

interface Located {
  coords: ArrayLike<number>;
  dim: number;
  starts: ArrayLike<number>;
}

/** The width of the world, after which a map repeats. */
export const WORLD = 360;
const EARTH_RADIUS = 6_371_008.8;

/** Miller's projection: shapes stay fair at middle latitudes, and the poles stay on the map. */
const miller = (lat: number) => 1.25 * Math.log(Math.tan(Math.PI / 4 + 0.4 * lat));
const projection = geoProjection((lon, lat) => [lon, miller(lat)])
  .scale(WORLD / (2 * Math.PI))
  .translate([0, 0])
  .precision(0.05);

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

export function layOut(points: Located, isGeographic: boolean): Layout {
  if (isGeographic) return onMap(points);
  const { coords, dim, starts } = points;
  if (dim === 1) return fitted("line", starts.length, (row) => [coords[row], starts[row]]);
  if (dim === 2)
    return fitted("plane", starts.length, (row) => [coords[2 * row], coords[2 * row + 1]]);
  return fitted("projected", starts.length, principalComponents(points));
}

function onMap({ coords, starts }: Located): Layout {
  const positions = new Float32Array(2 * starts.length);
  const fill = (west: number) => {
    for (let at = 0; at < positions.length; at += 2) {
      positions[at] = ((coords[at] - west + WORLD) % WORLD) + west;
      positions[at + 1] = (-miller((coords[at + 1] * Math.PI) / 180) * 180) / Math.PI;
    }
    return quantileBounds(positions, starts.length > 1000 ? 0.015 : 0);
  };
  // Data around the date line is narrower when longitudes run from 0 to 360.
  const [pacific, atlantic] = [fill(0), fill(-180)];
  const width = ([left, , right]: Bounds) => right - left;
  return {
    kind: "map",
    home: width(pacific) < width(atlantic) / 2 ? fill(0) : atlantic,
    positions,
    disc(row, radius) {
      const degrees = Math.min(179.9, ((radius / EARTH_RADIUS) * 180) / Math.PI);
      const centre: [number, number] = [coords[2 * row], coords[2 * row + 1]];
      return mapLines(geoCircle().center(centre).radius(degrees)());
    },
  };
}

function quantileBounds(positions: Float32Array, share: number): Bounds {
  const stride = 2 * Math.ceil(share > 0 ? positions.length / 40_000 : 1);
  const range = (axis: number) => {
    const values = positions.filter((_, at) => at % stride === axis).sort();
    const skip = Math.floor(share * values.length);
    return [values[skip] ?? 0, values[values.length - 1 - skip] ?? 0];
  };
  const [[left, right], [top, bottom]] = [range(0), range(1)];
  return [left, top, right, bottom];
}

/** Centres and scales in double precision, so that huge or tiny coordinates survive `float`. */
function fitted(kind: Layout["kind"], length: number, place: (row: number) => number[]): Layout {
  const exact = new Float64Array(2 * length);
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (let row = 0; row < length; row++) {
    place(row).forEach((value, axis) => {
      exact[2 * row + axis] = value;
      low[axis] = Math.min(low[axis], value);
      high[axis] = Math.max(high[axis], value);
    });
  }
  const sides = [high[0] - low[0], high[1] - low[1]].map((side) => Math.max(side, 0));
  const unit = (kind === "line" ? sides[0] : Math.max(...sides)) / 100 || 1;
  const units = [unit, kind === "line" ? -(sides[1] / 60 || 1) : -unit];
  const positions = Float32Array.from(
    exact,
    (value, at) => (value - low[at % 2] - sides[at % 2] / 2) / units[at % 2],
  );
  const [right, bottom] = sides.map((side, axis) => Math.abs(side / units[axis]) / 2);
  return {
    kind,
    positions,
    home: [-right, -bottom, right, bottom],
    disc(row, radius, metric) {
      const power =
        { euclidean: 2, manhattan: 1, chebyshev: 200 }[metric] ?? Number(metric.split(":")[1]);
      if (kind !== "plane" || !power) return [];
      const outline = Array.from({ length: 96 }, (_, step) => {
        const ray = [Math.cos((step * Math.PI) / 48), Math.sin((step * Math.PI) / 48)];
        const norm = (Math.abs(ray[0]) ** power + Math.abs(ray[1]) ** power) ** (1 / power) || 1;
        return ray.map((part, axis) => positions[2 * row + axis] + ((part / norm) * radius) / unit);
      });
      return [outline.flat()];
    },
  };
}

/** Projects on the two directions of most spread, found by power iteration over a sample. */
function principalComponents({ coords, dim, starts }: Located): (row: number) => number[] {
  const stride = Math.ceil(starts.length / Math.min(2000, 400_000 / dim));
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
    for (let round = 0; round < 30; round++) {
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
  return (row) => directions.map((direction) => along(row, direction));
}
