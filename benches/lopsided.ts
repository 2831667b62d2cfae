/** Lopsided tracks and contact lists: how their cost grows, and how long a job keeps its thread. */
import type { AnyQuery, Contacts, Graph, Pattern, Tracks } from "../www/api/index.ts";
import { airways, flights, hub, stadium, uneven } from "./lopsided-workloads.ts";
import { agree, ms, perdure, race, ratio, report, size, type Timed } from "./measure.ts";

/** The patterns whose answer grows with the hub's partners, and not with their square. */
const HUB_PATTERNS: Pattern[] = [
  "edge",
  "triangle",
  "clique:4",
  "cycle:4",
  "cycle:5",
  "group:2",
  "sum",
  "union:2",
];
const HUB = { tau: 500 };
const UNEVEN = { pattern: "edge", radius: 1, tau: 10 } as const;
const STADIUM = { pattern: "group", radius: 20, tau: 100 } as const;
const FLIGHTS = { pattern: "edge", radius: 1, tau: 0 } as const;

const counting = (data: Contacts | Tracks, query: AnyQuery) => async () => {
  const graph = (await perdure.createGraph(data as Tracks)) as Graph<AnyQuery>;
  const count = graph.count(query);
  graph.free();
  return count;
};

export async function lopsided(): Promise<void> {
  const [few, many] = [6000, 60_000].map(hub);
  let steepest: { pattern: Pattern; times: [Timed<bigint>, Timed<bigint>] } | undefined;
  const growth = ([large, small]: Timed<bigint>[]) => large.time / small.time;
  for (const pattern of HUB_PATTERNS) {
    const query = { ...HUB, pattern };
    const times = await race(counting(many, query), counting(few, query));
    if (!steepest || growth(times) > growth(steepest.times)) steepest = { pattern, times };
  }
  if (steepest) {
    const what = `\`hub\`, the steepest pattern (\`${steepest.pattern}\`): 60,000 / 6,000 partners`;
    ratio(what, ...steepest.times, { atMost: 15 });
  }

  const rates = await race(counting(uneven(600_000), UNEVEN), counting(uneven(60_000), UNEVEN));
  ratio("`uneven`: 600,000 / 60,000 fixes", ...rates, { atMost: 15 });

  const crowd = stadium(1000);
  const [groups, pairs] = await race(
    counting(crowd, STADIUM),
    counting(crowd, { ...STADIUM, pattern: "edge" }),
  );
  agree("the groups of the stadium", groups.value, 55);
  ratio("`stadium` (1,000): count its groups / its pairs", groups, pairs, { atMost: 10 });

  const convoy = flights(20);
  const radii = await race(
    counting(convoy, FLIGHTS),
    counting(convoy, { ...FLIGHTS, radius: 10_000 }),
  );
  ratio("`flights` (20): at 1 m / at 10 km", ...radii, { atMost: 10 });

  const fleets = await race(counting(airways(3000), FLIGHTS), counting(airways(300), FLIGHTS));
  ratio("`airways`: 3,000 / 300 things, where trying every pair would be 100", ...fleets);
}

/** How long a count in a worker takes to give way, when it is cancelled at some moments. */
export async function stalls(): Promise<void> {
  const MOMENTS = [1, 3, 10, 20, 40, 80, 160, 320];
  const { createGraph }: typeof import("../www/api/worker.ts") = await import(
    new URL("../dist/worker.js", import.meta.url).href
  );
  const jobs: [name: string, data: Contacts | Tracks, query: AnyQuery][] = [
    ["hub", hub(60_000), { ...HUB, pattern: "path:4" }],
    ["uneven", uneven(600_000), UNEVEN],
    ["stadium", stadium(1000), STADIUM],
    ["flights", flights(200), FLIGHTS],
  ];
  let longest = { name: "", time: 0 };
  for (const [name, data, query] of jobs) {
    for (const moment of MOMENTS) {
      const graph = await createGraph(data as Tracks);
      const controller = new AbortController();
      const count = graph.count(query as typeof UNEVEN, { signal: controller.signal });
      const over = Promise.allSettled([count]);
      await new Promise((resolve) => setTimeout(resolve, moment));
      const began = performance.now();
      controller.abort();
      await over;
      const time = performance.now() - began;
      if (time > longest.time) longest = { name, time };
      await graph.free();
    }
  }
  const what = `The longest of ${size(jobs.length * MOMENTS.length)} waits to cancel a lopsided count in a worker`;
  report(what, `${ms(longest.time)} on \`${longest.name}\``, longest.time, " ms", { atMost: 30 });
}
