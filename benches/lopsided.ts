/** Lopsided tracks and contact lists: how their cost grows, and how long a job keeps its thread. */
import type { AnyQuery, Contacts, Graph, Pattern, Tracks } from "../www/api/index.ts";
import { airways, flights, hub, stadium, uneven } from "./lopsided-workloads.ts";
import {
  agree,
  inTurns,
  median,
  perdure,
  race,
  ratio,
  report,
  size,
  type Timed,
} from "./measure.ts";
import { contactsFile, native } from "./outside.ts";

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

/** Reports the pattern whose time grows the most from the smaller hub to the larger. */
async function steepest(
  where: string,
  times: (pattern: Pattern) => Promise<[large: Timed<unknown>, small: Timed<unknown>]>,
): Promise<void> {
  const runs = [];
  for (const pattern of HUB_PATTERNS) {
    const [large, small] = await times(pattern);
    runs.push({ pattern, large, small, growth: large.time / small.time });
  }
  const [{ pattern, large, small }] = runs.sort((a, b) => b.growth - a.growth);
  const what = `\`hub\` ${where}, the steepest pattern (\`${pattern}\`): 60,000 / 6,000 partners`;
  ratio(what, large, small, { atMost: 15 });
}

async function hubs(): Promise<void> {
  const [few, many] = [6000, 60_000].map(hub);
  const [small, large] = [few, many].map(contactsFile);
  await steepest("natively, from its file", (pattern) =>
    inTurns(
      () => native("contacts", large, pattern, HUB.tau),
      () => native("contacts", small, pattern, HUB.tau),
    ),
  );
  const inspections = await inTurns(
    () => native("inspect", large),
    () => native("inspect", small),
  );
  ratio("`hub` natively, `inspect`: 60,000 / 6,000 partners", ...inspections, { atMost: 15 });
  await steepest("from arrays", (pattern) =>
    race(counting(many, { ...HUB, pattern }), counting(few, { ...HUB, pattern })),
  );
}

export async function lopsided(): Promise<void> {
  await hubs();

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

/** How long a job in a worker takes to give way, when it is cancelled at some moments. */
export async function stalls(): Promise<void> {
  const MOMENTS = [1, 3, 10, 20, 40, 80, 160, 320];
  const { createGraph }: typeof import("../www/api/worker.ts") = await import(
    new URL("../dist/worker.js", import.meta.url).href
  );
  type Remote = Awaited<ReturnType<typeof open>>;
  const open = (data: Contacts | Tracks) => createGraph(data as Tracks);
  const inputs: [name: string, data: Contacts | Tracks, query: AnyQuery][] = [
    ["hub", hub(60_000), { ...HUB, pattern: "path:4" }],
    ["uneven", uneven(600_000), UNEVEN],
    ["stadium", stadium(1000), STADIUM],
    ["flights", flights(200), FLIGHTS],
  ];
  type Begin = (graph: Remote, query: typeof UNEVEN, signal: AbortSignal) => Promise<unknown>;
  const jobs: Record<string, Begin> = {
    count: (graph, query, signal) => graph.count(query, { signal }),
    top: (graph, query, signal) => graph.top(query, 100, { signal }),
  };
  const waits: Timed<string>[] = [];
  for (const [name, data, query] of inputs) {
    for (const [job, begin] of Object.entries(jobs)) {
      for (const moment of MOMENTS) {
        const graph = await open(data);
        const controller = new AbortController();
        const over = Promise.allSettled([begin(graph, query as typeof UNEVEN, controller.signal)]);
        await new Promise((resolve) => setTimeout(resolve, moment));
        const began = performance.now();
        controller.abort();
        await over;
        waits.push({ time: performance.now() - began, value: `\`${job}\` on \`${name}\`` });
        await graph.free();
      }
    }
  }
  const [longest] = waits.toSorted((a, b) => b.time - a.time);
  const what = `of ${size(waits.length)} waits to cancel a lopsided job in a worker`;
  report(`The median ${what}`, "", median(waits).time, " ms", { atMost: 5 });
  report(`The longest ${what}`, longest.value, longest.time, " ms", { atMost: 30 });
}
