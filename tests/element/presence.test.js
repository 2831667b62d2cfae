// The engine, the exporter and the renderer must agree on when a track is present.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createGraph, exportResults } from "perdure";
import { random } from "../../benches/workloads.ts";
import { headless } from "../support/element.js";

/** Two entities go east side by side, with fixes at these tenths. */
function twins(tenths, origin, maxGap) {
  const times = tenths.map((tenth) => Number((origin + tenth / 10).toFixed(1)));
  return {
    kind: "tracks",
    ids: [...times.map(() => "a"), ...times.map(() => "b")],
    times: [...times, ...times],
    coords: [...tenths, ...tenths].flatMap((tenth) => [tenth / 1000, 50]),
    dim: 2,
    metric: "haversine",
    maxGap,
  };
}

/** The runs of tenths that are at most so many apart, worked out in whole numbers. */
function runsOf(tenths, mostApart) {
  const runs = [];
  for (const [at, tenth] of tenths.entries()) {
    if (at > 0 && tenth - tenths[at - 1] <= mostApart) runs.at(-1)[1] = tenth;
    else runs.push([tenth, tenth]);
  }
  return runs;
}

async function presenceIn(data, origin, view) {
  const inTenths = (span) => span.map((time) => Math.round(10 * (time - origin)));
  const query = { pattern: "edge", radius: 1, tau: 0 };
  const graph = await createGraph(data);
  const contacts = Array.from(graph.top(query, 99), ({ start, end }) => inTenths([start, end]));
  // Under a bridge there is one result, whose lines break wherever its members were absent.
  let text = "";
  const bridged = { ...query, bridge: 99 };
  for await (const piece of exportResults(graph, data, bridged, { format: "geojson" }))
    text += Buffer.from(piece);
  graph.free();
  const [{ geometry }] = JSON.parse(text).features;
  const parts = (geometry.geometries ?? [geometry]).flatMap(({ type, coordinates }) =>
    type === "MultiLineString" ? coordinates : coordinates.map((place) => [place]),
  );
  const lines = parts.map((line) => [line[0], line.at(-1)].map(([lon]) => Math.round(1000 * lon)));
  await view.load(data, query);
  const inOrder = (spans) => spans.sort((a, b) => a[0] - b[0]);
  return {
    engine: inOrder(contacts),
    exporter: inOrder(lines).filter((_, at) => at % 2 === 0),
    renderer: view.session.dataset.pointData.tracks.presence(1).map(inTenths),
  };
}

test("fixes every 0.1 with a maxGap of 0.1 are one stretch everywhere", async (t) => {
  const tenths = Array.from({ length: 11 }, (_, tenth) => tenth);
  const whole = [[0, 10]];
  assert.deepEqual(await presenceIn(twins(tenths, 0, 0.1), 0, headless(t)), {
    engine: whole,
    exporter: whole,
    renderer: whole,
  });
});

test("the three agree on random tracks whose steps often equal the gap", async (t) => {
  const { uniform } = random(21);
  const view = headless(t);
  for (let round = 0; round < 24; round++) {
    let tenth = 0;
    const tenths = Array.from({ length: 14 }, () => {
      tenth += 1 + Math.floor(3 * uniform());
      return tenth;
    });
    const origin = [0, -2, 1000, 1.7e6][round % 4];
    const mostApart = 1 + (round % 3);
    const runs = runsOf(tenths, mostApart);
    assert.deepEqual(
      await presenceIn(twins(tenths, origin, mostApart / 10), origin, view),
      { engine: runs, exporter: runs, renderer: runs },
      `round ${round}`,
    );
  }
});
