/** Drags of ε and of the radius, against listing afresh on an index that is already built. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Graph, Pattern, Query, Update } from "../www/api/index.ts";
import { agree, best, listed, median, once, perdure, ratio, size, type Timed } from "./measure.ts";
import { generate } from "./workloads.ts";

/** In each direction. */
const STEPS = 21;

/** Where a slider is after some steps, which may be negative. */
type Slider = (steps: number) => Update;

const epsFrom =
  (eps: number, step: number): Slider =>
  (steps) => ({ eps: eps + steps * step });
const radiusFrom =
  (radius: number): Slider =>
  (steps) => ({ radius: radius * 1.0003 ** steps });

/** A view at the query, whose moves are timed, and give how many results they changed. */
function follow(graph: Graph, query: Query) {
  const view = graph.view({ ...query, limit: Infinity });
  let held = view.update(query).added.length;
  return {
    move: (update: Update) =>
      once(() => {
        const { added, removed } = view.update(update);
        held += added.length - removed.length;
        return added.length + removed.length;
      }),
    check: (update: Update) => agree("the deltas", held, graph.count({ ...query, ...update })),
    free: view.free,
  };
}

/** Reports the median step of the slower direction, and gives the first step, with its pass. */
async function drag(what: string, graph: Graph, query: Query, slider: Slider, atLeast?: number) {
  const fresh = await best(() => listed(graph, query));
  const view = follow(graph, query);
  const up: Timed<number>[] = [];
  const down: Timed<number>[] = [];
  for (let steps = 1; steps <= STEPS; steps++) up.push(await view.move(slider(steps)));
  view.check(slider(STEPS));
  for (let steps = STEPS - 1; steps >= 0; steps--) down.push(await view.move(slider(steps)));
  view.check(slider(0));
  view.free();
  const slower = median(up).time > median(down).time ? median(up) : median(down);
  const mean = Math.round(up.reduce((sum, { value }) => sum + value, 0) / STEPS);
  const change = `${size(mean)} of ${size(fresh.value)}`;
  ratio(`${what} (${change})`, fresh, slower, atLeast ? { atLeast } : undefined);
  return { first: up[0], fresh };
}

/** Reports the slower direction, against listing the larger answer. */
async function jump(what: string, graph: Graph, query: Query, to: Update): Promise<void> {
  const fresh = await best(() => listed(graph, { ...query, ...to }));
  const view = follow(graph, query);
  const there = await view.move(to);
  view.check(to);
  const back = await view.move(query);
  view.check({});
  view.free();
  ratio(`${what} / list afresh`, there.time > back.time ? there : back, fresh, { atMost: 4 });
}

async function triangles(name: string, graph: Graph, query: Query, step: number, atLeast: number) {
  const loose = { ...query, eps: 0.1 };
  const radius = radiusFrom(query.radius);
  const versus = `\`${name}\`: list afresh /`;
  const drags = {
    ε: await drag(`${versus} ε by ${step}`, graph, loose, epsFrom(0.1, step), atLeast),
    "the radius": await drag(`${versus} radius by 0.03%`, graph, query, radius, atLeast),
  };
  await drag(`${versus} the same at ε = 0.1`, graph, loose, radius, atLeast);
  for (const [slider, { first, fresh }] of Object.entries(drags)) {
    ratio(`\`${name}\`: the first step of ${slider} / list afresh`, first, fresh, { atMost: 1.5 });
  }
  const view = follow(graph, query);
  const wider = { radius: 1.05 * query.radius };
  const first = await view.move(wider);
  view.free();
  const fresh = await best(() => listed(graph, { ...query, ...wider }));
  ratio(`\`${name}\`: the first step of the radius, by 5% / list afresh`, first, fresh, {
    atMost: 1.5,
  });
  await jump(`\`${name}\`: ε 0.1 ↔ 0.5`, graph, loose, { eps: 0.5 });
  await jump(`\`${name}\`: radius by 10%`, graph, query, { radius: 1.1 * query.radius });
}

export async function drags(): Promise<void> {
  const towns = await perdure.createGraph(generate("towns", 1e6));
  await triangles("towns", towns, { radius: 1, tau: 6000 }, 0.001, 30);
  towns.free();
  const folder = process.env.PERDURE_REFERENCE_DATA;
  if (!folder) return;
  const table = await perdure.readTable(readFileSync(join(folder, "check/weather_stations.csv")));
  const stations = await perdure.createGraph(table);
  await triangles("weather_stations.csv", stations, { radius: 41_000, tau: 77 }, 0.003, 15);
}

export async function patterns(): Promise<void> {
  const graph = await perdure.createGraph(generate("towns", 200_000));
  const taus: [Pattern, number][] = [
    ["edge", 6000],
    ["clique:4", 6000],
    ["path:4", 16_000],
    ["star:4", 16_000],
    ["cycle:4", 12_000],
    ["sum", 20_000],
    ["union:3", 6000],
  ];
  for (const [pattern, tau] of taus) {
    const query = { pattern, radius: 1, tau };
    const versus = `\`towns\` (200,000), \`${pattern}\`: list afresh /`;
    await drag(`${versus} ε by 0.001`, graph, { ...query, eps: 0.1 }, epsFrom(0.1, 0.001));
    await drag(`${versus} radius by 0.03%`, graph, query, radiusFrom(1));
  }
}
