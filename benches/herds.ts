/** Herds: against the count of pairs, against snapshots, and under the sliders. */
import type { AnyQuery, Graph, Query } from "../www/api/index.ts";
import { afresh, agree, best, listed, once, perdure, race, ratio, size } from "./measure.ts";
import { components, partsOf, type SnapshotHerd, snapshotHerds } from "./peers/snapshot-herds.ts";
import { generateTracks, type TrackData, trackWorkloads } from "./track-workloads.ts";
import { drag } from "./tracks.ts";

const LEAST = 3;
const HERDS = { pattern: `herd:${LEAST}`, radius: 1, tau: 0 } as const;
const PAIRS = { ...HERDS, pattern: "edge" } as const;
/** The fixes fall on whole times, and each track has one about every 10. */
const EVERY_FIX_TIME = 1;
const USUAL_STEP = 10;
/** The components of one snapshot in this many are compared. */
const COMPARED_EVERY = 200;

const resultsOf = <Asked extends AnyQuery>(graph: Graph<Asked>, query: Asked) =>
  [...graph.list(query)].flatMap((batch) => [...batch]);

export async function herds(): Promise<void> {
  for (const name of Object.keys(trackWorkloads)) {
    const data = generateTracks(name, 1000, 1000);
    const [ours, pairs] = await race(
      () => afresh(data, (graph) => graph.count(HERDS)),
      () => afresh(data, (graph) => graph.count(PAIRS)),
    );
    ratio(`\`${name}\` at τ = 0: count ${size(ours.value)} herds / count all pairs`, ours, pairs, {
      atMost: 3,
    });
  }
}

/**
 * Our herds of the contacts as the snapshots see them, each lasting until the next snapshot. They
 * must be the peer's.
 */
async function herdsAtSnapshots(graph: Graph, step: number, tau: number): Promise<SnapshotHerd[]> {
  const seen = resultsOf(graph, PAIRS)
    .map(({ members, start, end }) => ({
      members,
      start: Math.ceil(start / step),
      end: Math.floor(end / step) + 1,
    }))
    .filter(({ start, end }) => start < end);
  const sampled = await perdure.createGraph({
    kind: "contacts",
    sources: seen.map(({ members }) => members[0]),
    targets: seen.map(({ members }) => members[1]),
    starts: seen.map(({ start }) => start),
    ends: seen.map(({ end }) => end),
  });
  const found = resultsOf(sampled, { pattern: HERDS.pattern, tau }).map((herd) => ({
    members: herd.members.map((member) => Number(sampled.entities[member])).sort((a, b) => a - b),
    first: herd.start,
    last: herd.end - 1,
  }));
  sampled.free();
  return found;
}

const asText = (herds: SnapshotHerd[]) =>
  herds.map(({ members, first, last }) => `${first}-${last}: ${members}`).sort();

/** In a window of one instant, the herds are the components. */
function compareComponents(graph: Graph, data: TrackData): void {
  let time = 0;
  for (const component of components(data, 1, COMPARED_EVERY * USUAL_STEP)) {
    const parts = partsOf([...component.keys()], component);
    const theirs = parts.filter((part) => part.length >= LEAST);
    const ours = resultsOf(graph, { ...HERDS, window: [time, time] }).map((herd) => herd.members);
    agree(`the components at ${time}`, ours.sort().join(" "), theirs.sort().join(" "));
    time += COMPARED_EVERY * USUAL_STEP;
  }
}

export async function herdPeers(): Promise<void> {
  for (const [name, { tau }] of Object.entries(trackWorkloads)) {
    const data = generateTracks(name, 1000, 1000);
    const ours = await best(() => afresh(data, (graph) => graph.count({ ...HERDS, tau })));
    const graph = await perdure.createGraph(data);
    compareComponents(graph, data);
    for (const step of [EVERY_FIX_TIME, USUAL_STEP]) {
      const theirs = await once(() => snapshotHerds(components(data, 1, step), LEAST, tau / step));
      const expected = asText(theirs.value);
      const found = asText(await herdsAtSnapshots(graph, step, tau / step));
      agree(`the herds of ${name}`, found.length, expected.length);
      const stray = found.find((herd, at) => herd !== expected[at]);
      agree(`the first herd of ${name} that differs`, stray, undefined);
      const counts = `${size(expected.length)} herds, where there are ${size(ours.value)}`;
      const what = `Herds of \`${name}\`: snapshots ${step} apart (${counts}) / Perdure`;
      ratio(what, theirs, ours, step === EVERY_FIX_TIME ? { atLeast: 10 } : undefined);
    }
    graph.free();
  }
}

export async function herdSliders(): Promise<void> {
  const data = generateTracks("herds", 1000, 1000);
  const query = { ...HERDS, tau: trackWorkloads.herds.tau };
  const whole = (query: Query) => best(() => afresh(data, (graph) => listed(graph, query)));
  const graph = await perdure.createGraph(data);
  const plain = await whole(query);
  const step = await drag(graph, query, (steps) => ({ tau: query.tau - steps }));
  const change = `${size(step.value)} of ${size(plain.value)}`;
  ratio(`Herds of \`herds\`: list afresh / τ by 1 (${change})`, plain, step, { atLeast: 30 });
  for (const [slider, update] of Object.entries({
    "ε to 0.05": { eps: 0.05 },
    "the bridge to 10": { bridge: 10 },
    "the radius by 0.03%": { radius: 1.0003 },
  })) {
    const view = graph.view(query);
    view.update(query);
    const moved = await once(() => view.update(update));
    view.free();
    const afresh = await whole({ ...query, ...update });
    ratio(`Herds of \`herds\`: ${slider} / list afresh`, moved, afresh, { atMost: 1 });
  }
}
