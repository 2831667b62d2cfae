// Work that is put off: the surveys of a drag, and the parts of a large picture of tracks.
import assert from "node:assert/strict";
import { test } from "node:test";
import { zoomIdentity } from "d3-zoom";
import { Rationed } from "../../www/element/session/rationed.ts";
import { Viewport } from "../../www/render/geometry/viewport.ts";
import { StripTextures } from "../../www/render/gl/strip-textures.ts";
import { Trails } from "../../www/render/pen/trails.ts";
import { DrawnResults } from "../../www/render/state/drawn.ts";
import { Slice } from "../../www/render/state/slice.ts";
import { TrackLayout } from "../../www/render/tracks/track-layout.ts";

test("steps of tau start one survey, after the last, and any other change starts one at once", async (t) => {
  t.mock.timers.enable({ apis: ["setTimeout", "Date"] });
  const rationed = new Rationed();
  const started = [];
  const ask = (query, { signal } = new AbortController()) =>
    rationed.run(query, signal, async () => {
      started.push(query.tau);
      t.mock.timers.tick(200);
    });
  await ask({ radius: 1, tau: 0 });
  for (let tau = 1; tau <= 5; tau++) {
    const controller = new AbortController();
    const asked = ask({ radius: 1, tau }, controller);
    t.mock.timers.tick(500);
    controller.abort();
    await assert.rejects(asked);
  }
  const last = ask({ radius: 1, tau: 6 });
  t.mock.timers.tick(800);
  await last;
  await ask({ radius: 2, tau: 7 });
  assert.deepEqual(started, [0, 6, 7]);
});

const ENTITIES = 100;
const FIXES = 2000;

/** Entities that zigzag side by side, with a picture's state for them. */
function scene() {
  const length = ENTITIES * FIXES;
  const fixes = {
    offsets: Uint32Array.from({ length: ENTITIES + 1 }, (_, row) => row * FIXES),
    times: Float64Array.from({ length }, (_, fix) => fix % FIXES),
    positions: Float64Array.from({ length: 2 * length }, (_, at) =>
      at % 2 ? 5 * Math.floor(at / 2 / FIXES) + 3 * ((at >> 1) % 2) : ((at / 2) % FIXES) / 4,
    ),
    isOnEarth: false,
  };
  const ends = Uint8Array.from({ length }, (_, fix) => Number(fix % FIXES === FIXES - 1));
  const tracks = new TrackLayout(
    fixes,
    ends,
    1,
    () => true,
    () => 1,
  );
  const layout = { kind: "plane", positions: new Float64Array(2 * ENTITIES) };
  const pointData = { layout, tracks, scale: { longest: FIXES, share: (time) => time / FIXES } };
  return { pointData, appearance: { period: [-Infinity, Infinity] } };
}

/** Works in slices that have no time to spare, until one is not cut. Returns how many it took. */
function slicesFor(work) {
  for (let count = 1; ; count++) {
    const slice = new Slice(0);
    work(slice);
    if (!slice.isCut) return count;
  }
}

test("trails that are thinned in slices end as those that are thinned at once", () => {
  const camera = { transform: zoomIdentity, width: 600, height: 600 };
  const rows = Array.from({ length: ENTITIES }, (_, row) => row);
  const traced = (state, slice) => {
    const viewport = new Viewport(camera, state.pointData.layout, 0);
    const trails = new Trails(state.pointData.tracks, rows, camera, { ...state, slice }, viewport);
    const pixels = [];
    const add = (...pixel) => pixels.push(pixel);
    trails.trace({ moveTo: add, lineTo: add }, 7, false);
    return pixels;
  };
  const state = scene();
  let sliced;
  assert.ok(slicesFor((slice) => (sliced = traced(state, slice))) > 1);
  assert.ok(sliced.length > 2);
  assert.deepEqual(sliced, traced(scene(), new Slice(Infinity)));
});

test("ribbons are made in slices, and then only those of the results that change", () => {
  const state = scene();
  const { tracks } = state.pointData;
  const pairs = (from, to) => {
    const starts = Float64Array.from({ length: to - from }, (_, at) => from + at);
    const members = Uint32Array.from({ length: 2 * starts.length }, (_, at) => at % 2);
    const ends = starts.map((start) => start + 5);
    const exact = new Uint8Array(starts.length).fill(1);
    return { arity: 2, members, starts, ends, durabilities: starts, exact };
  };
  const drawn = new DrawnResults(state.pointData, { arity: 2 }, 1000);
  const strips = new StripTextures(undefined, "");
  const apply = (added, removed) => {
    drawn.apply({ added, removed }, 0);
    strips.note({ dirty: drawn.slots.takeDirty(), time: 0 });
  };
  const prepare = (slice) => strips.prepare(drawn, { ...state, slice });
  const ways = () =>
    Array.from({ length: drawn.slots.length }, (_, slot) => drawn.slots.knownWay(slot));

  apply(pairs(0, 900), pairs(0, 0));
  prepare(new Slice(0));
  assert.ok(ways().includes(undefined));
  // A change may come while others wait.
  apply(pairs(900, 1000), pairs(0, 50));
  assert.ok(slicesFor(prepare) > 2);
  const before = new Set(ways());
  assert.ok(!before.has(undefined) && before.size === 950);

  apply(pairs(0, 10), pairs(990, 1000));
  assert.equal(slicesFor(prepare), 1);
  assert.equal(ways().filter((way) => !before.has(way)).length, 10);
  for (const [slot, way] of ways().entries())
    assert.equal(way.polylines[0][0], tracks.placeAt(0, drawn.slots.start(slot))[0]);
});
