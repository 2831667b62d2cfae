/** A force layout for a contact list. It is the same at every visit, and runs in a worker. */
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from "d3-force";

/** Only each entity's strongest ties pull, or a busy list would be one ball. */
const TIES = 4;
/** A friend in common is looked for among this many of an entity's closest friends. */
const MOST_ASKED = 16;
/** The number of ticks times the number of entities, and the bounds on the ticks. */
const WORK = 300_000;
const TICKS = { least: 10, most: 300 };
/** The pull to the middle, which keeps lone pairs in sight and the whole wider than it is high. */
const GRAVITY = { across: 0.04, up: 0.075 };
/** About how far apart neighbours end up. */
const SPACING = 30;
/** Barnes and Hut's θ, and d3's alpha at the last tick. Both trade polish for speed. */
const ROUGHNESS = 1.2;
const LAST_HEAT = 0.01;
const PULL = 0.5;
const TIE_LENGTH = 45;
const GATHERING_TICKS = 40;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/** Contacts by the numbers of their two entities. */
export interface Network {
  length: number;
  sources: Uint32Array;
  targets: Uint32Array;
  starts: Float64Array;
  ends: Float64Array;
  /** x and y for each entity that must stay where it is, and NaN for the others. */
  known?: Float64Array;
}

interface Tie {
  source: number;
  target: number;
  /** The time in contact, and then the number of contacts. */
  time: number;
  count: number;
}

const keyOf = (one: number, other: number, length: number) =>
  Math.min(one, other) * length + Math.max(one, other);

function tiesOf({ length, sources, targets, starts, ends }: Network): Map<number, Tie> {
  const ties = new Map<number, Tie>();
  for (const [row, source] of sources.entries()) {
    const target = targets[row];
    if (source === target) continue;
    const key = keyOf(source, target, length);
    const tie = ties.get(key) ?? { source, target, time: 0, count: 0 };
    tie.time += ends[row] - starts[row];
    tie.count++;
    ties.set(key, tie);
  }
  return ties;
}

/** A tie with no friend in common leads out of a circle, so it counts as weaker than any other. */
function strongestTies(network: Network): Tie[] {
  const { length } = network;
  const ties = tiesOf(network);
  const ranked = [...ties.values()].sort((a, b) => b.time - a.time || b.count - a.count);
  const friends = Array.from({ length }, (): number[] => []);
  for (const { source, target } of ranked) {
    if (friends[source].length < MOST_ASKED) friends[source].push(target);
    if (friends[target].length < MOST_ASKED) friends[target].push(source);
  }
  const inner: Tie[] = [];
  const outer: Tie[] = [];
  for (const tie of ranked) {
    const isShared = (friend: number) => ties.has(keyOf(friend, tie.target, length));
    (friends[tie.source].some(isShared) ? inner : outer).push(tie);
  }
  const taken = new Uint32Array(length);
  return [...inner, ...outer].filter(
    ({ source, target }) => Math.min(taken[source]++, taken[target]++) < TIES,
  );
}

/** The entities in order of their mean time, which already puts many ties side by side. */
function firstPlaces({ length, sources, targets, starts }: Network): { x: number; y: number }[] {
  const sums = new Float64Array(length);
  const counts = new Float64Array(length);
  for (const ends of [sources, targets]) {
    for (const [row, entity] of ends.entries()) {
      sums[entity] += starts[row];
      counts[entity]++;
    }
  }
  const order = Array.from(sums.keys()).sort((a, b) => sums[a] / counts[a] - sums[b] / counts[b]);
  const side = SPACING * Math.sqrt(length);
  const places = new Array(length);
  for (const [rank, entity] of order.entries()) {
    places[entity] = {
      x: side * (rank / length - 0.5),
      y: (side * (((rank * GOLDEN_RATIO) % 1) - 0.5)) / 2,
    };
  }
  return places;
}

/** x and y for each entity. */
export function placeNetwork(network: Network, report: (share: number) => void): Float64Array {
  const { known } = network;
  const nodes = firstPlaces(network).map((place, entity) =>
    known && !Number.isNaN(known[2 * entity])
      ? { ...place, fx: known[2 * entity], fy: known[2 * entity + 1] }
      : place,
  );
  const ticks = Math.min(TICKS.most, Math.max(TICKS.least, Math.round(WORK / network.length)));
  const simulation = forceSimulation(nodes)
    .stop()
    .force("ties", forceLink(strongestTies(network)).strength(PULL).distance(TIE_LENGTH))
    // The ties alone are quick, and gather each circle of friends before others come between.
    .alphaDecay(0)
    .tick(Math.min(GATHERING_TICKS, ticks))
    .force("room", forceManyBody().theta(ROUGHNESS))
    .force("across", forceX().strength(GRAVITY.across))
    .force("up", forceY().strength(GRAVITY.up));
  simulation.alphaDecay(1 - LAST_HEAT ** (1 / ticks));
  for (let tick = 0; tick < ticks; tick++) {
    simulation.tick();
    report(tick / ticks);
  }
  return Float64Array.from(nodes.flatMap(({ x, y }) => [x, y]));
}
