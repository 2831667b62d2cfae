import { readFileSync } from "node:fs";
import { createGraph, readTable } from "perdure";

export const YEAR = 365.25 * 86_400_000;

export function bundled(name) {
  return readFileSync(new URL(`../../www/public/data/${name}.csv`, import.meta.url));
}

export async function ballplayers() {
  return createGraph(await readTable(bundled("ballplayers")));
}

/** Seeded points on a small grid, rich in ties. */
export function grid(length, side, seed = 1) {
  let state = seed;
  const below = (n) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % n;
  };
  const coords = Array.from({ length: 2 * length }, () => below(side));
  const starts = Array.from({ length }, () => below(10));
  return { coords, dim: 2, starts, ends: starts.map((start) => start + below(12)) };
}

/** Every durable triangle, as sorted rows, by trying every triple. */
export function bruteTriangles({ coords, starts, ends }, radius, tau) {
  const near = (a, b) =>
    Math.sqrt(
      (coords[2 * a] - coords[2 * b]) ** 2 + (coords[2 * a + 1] - coords[2 * b + 1]) ** 2,
    ) <= radius;
  const found = [];
  for (let a = 0; a < starts.length; a++) {
    for (let b = a + 1; b < starts.length; b++) {
      for (let c = b + 1; c < starts.length; c++) {
        const lasts =
          Math.min(ends[a], ends[b], ends[c]) - Math.max(starts[a], starts[b], starts[c]);
        if (lasts >= tau && near(a, b) && near(a, c) && near(b, c)) found.push(`${a},${b},${c}`);
      }
    }
  }
  return found.sort();
}

export const keyOf = ({ members }) => members.toSorted((a, b) => a - b).join();
