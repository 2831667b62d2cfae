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

/** The count with which a sentence begins. */
export function countIn(sentence) {
  return Number(/^[\d,]+/.exec(sentence)?.[0].replaceAll(",", "") ?? 0);
}

/** Four that are all near each other. Only the first three last long. */
export const MASTS = [
  { name: "mast", x: 0, y: 0, from: 0, to: 10, late: 3 },
  { name: "pier", x: 4, y: 0, from: 1, to: 10, late: 3 },
  { name: "tower", x: 2, y: 3, from: 2, to: 10, late: 3 },
  { name: "buoy", x: 2, y: 1, from: 3, to: 8, late: 9 },
];

/** Three go east side by side, from time 0 to 100. Tern strays from 40 to 50, and Skua goes silent. */
export function walkers() {
  const rows = [];
  for (let time = 0; time <= 100; time += 2) {
    rows.push(["auk", time, time, 0], ["gull", time, time + 3, 0]);
    rows.push(["tern", time, time + 1.5, time > 40 && time < 50 ? 5.5 : 3]);
    if (time <= 20 || time >= 70) rows.push(["skua", time, time, 25]);
  }
  const column = (at) => rows.map((row) => row[at]);
  const coords = rows.flatMap((row) => row.slice(2));
  return { kind: "tracks", ids: column(0), times: column(1), coords, dim: 2 };
}

/** A trio, a lasting edge to its right, and a brief edge beyond that, as a link spells them. */
export const CHAIN = "0,0,0,9;10,0,0,9;5,8,0,9;20,0,0,9;30,0,0,2";
