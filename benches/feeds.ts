/** Live feeds: their speed against one pass of the peer, and their memory over a long run. */
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { FixRows } from "../www/api/index.ts";
import { agree, engineBytes, ms, once, perdure, race, ratio, report, size } from "./measure.ts";
import { contactTriangles, trackContacts } from "./peers/flatbush.ts";
import { generateTracks, type TrackData, trackWorkloads } from "./track-workloads.ts";
import { random } from "./workloads.ts";

const PUSH = 1000;

/** The fixes in order of time, a push at a time. */
function pushesOf({ ids, times, coords }: TrackData): FixRows[] {
  const order = Uint32Array.from(ids.keys()).sort((a, b) => times[a] - times[b]);
  return Array.from({ length: Math.ceil(order.length / PUSH) }, (_, at) => {
    const rows = order.subarray(at * PUSH, (at + 1) * PUSH);
    return {
      ids: rows.map((row) => ids[row]),
      times: Float64Array.from(rows, (row) => times[row]),
      coords: new Float64Array(2 * rows.length).map(
        (_, at) => coords[2 * rows[at >> 1] + (at & 1)],
      ),
    };
  });
}

export async function feeds(): Promise<void> {
  for (const [name, { tau, slice }] of Object.entries(trackWorkloads)) {
    const data = generateTracks(name, 1000, 1000);
    const pushes = pushesOf(data);
    const follow = async () => {
      const { kind, dim, maxGap } = data;
      const stream = await perdure.createStream({ kind, dim, maxGap, radius: 1, tau });
      let ended = 0;
      for (const rows of pushes) ended += stream.push(rows).ended.length;
      ended += stream.finish().ended.length;
      stream.free();
      return ended;
    };
    const [ours, theirs] = await race(follow, () =>
      contactTriangles(trackContacts(data, 1, slice), tau),
    );
    agree(name, ours.value, theirs.value);
    const what = `Follow \`${name}\`, 1,000 fixes a push (${size(ours.value)} triangles): one pass of flatbush / Perdure`;
    ratio(what, theirs, ours, { atLeast: 2 });
  }
}

/** A thousand things drift about at once. Each is replaced, under a new id, after some 200 fixes. */
function* turnover(): Generator<FixRows, never> {
  const SIDE = 40;
  const LIFE = 200;
  const g = random(1);
  const ids = new Array<string>(PUSH);
  const coords = new Float64Array(2 * PUSH);
  const paces = new Float64Array(2 * PUSH);
  const times = new Float64Array(PUSH);
  for (let step = 0, born = 0; ; step++) {
    for (let at = 0; at < PUSH; at++) {
      const isNew = step === 0 || g.uniform() < 1 / LIFE;
      if (isNew) ids[at] = `van ${born++}`;
      for (const axis of [2 * at, 2 * at + 1]) {
        if (isNew) paces[axis] = 0.1 * (g.uniform() - 0.5);
        coords[axis] = isNew ? SIDE * g.uniform() : coords[axis] + paces[axis];
      }
      times[at] = 10 * step + (at % 10);
    }
    yield { ids, times, coords };
  }
}

export async function feedMemory(): Promise<void> {
  const [EARLY, LATE] = [5_000_000, 50_000_000];
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const options = { kind: "tracks", dim: 2, maxGap: 30, radius: 1, tau: 150 } as const;
  const stream = await perdure.createStream(options);
  const pushes = turnover();
  let ended = 0;
  const bytesAfter = (fixes: number) =>
    once(() => {
      for (let at = 0; at < fixes; at += PUSH)
        ended += stream.push(pushes.next().value).ended.length;
      collect();
      return engineBytes() + process.memoryUsage().heapUsed;
    });
  const early = await bytesAfter(EARLY);
  const late = await bytesAfter(LATE - EARLY);
  const megabytes = [late, early].map(({ value }) => `${(value / 1e6).toFixed(1)} MB`).join(" / ");
  report(
    `A feed whose ids come and go (${size(ended)} triangles): memory after ${size(LATE)} fixes / after ${size(EARLY)}`,
    `${megabytes}, ${ms(early.time + late.time)}`,
    late.value / early.value,
    "×",
    { atMost: 1.1 },
  );
}
