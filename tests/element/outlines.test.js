// A host's own outlines: how they are read and laid out, and when the world's stand in for them.
import assert from "node:assert/strict";
import { readFileSync, statSync } from "node:fs";
import { test } from "node:test";
import { createGraph } from "../../dist/index.js";
import { EXAMPLES } from "../../www/app/examples.ts";
import { flock, PASTURE } from "../../www/app/flock.ts";
import { pictureOf } from "../../www/app/gallery.ts";
import { readLink, writeLink } from "../../www/app/link.ts";
import { parseAttribute } from "../../www/element/host/attributes.ts";
import { displayOf } from "../../www/element/host/display.ts";
import { layOut } from "../../www/render/geometry/layout.ts";
import { readOutlines } from "../../www/render/map/geojson.ts";
import { Ground } from "../../www/render/map/ground.ts";

const bundled = (path) => new URL(`../../www/public/${path}`, import.meta.url);
const placed = (coords, isMap) => layOut({ coords, dim: 2, starts: [0, 0] }, isMap);
const PLANE = placed([0, 0, 20, 10], false);
const MAP = placed([-74.1, 40.6, -73.9, 40.8], true);
const square = (low, high) => [
  [low, low],
  [high, low],
  [high, high],
  [low, high],
  [low, low],
];
const polygon = (...coordinates) => ({ type: "Polygon", coordinates });
const feature = (geometry) => ({ type: "Feature", geometry });

/** Whether the painters' rule, that rings wind round a place, fills it. */
function isLand({ land }, layout, coords) {
  const [x, y] = layout.placeAt(coords);
  let angle = 0;
  for (const ring of land) {
    for (let at = 0; at < ring.length; at += 2) {
      const next = (at + 2) % ring.length;
      const [a, b, c, d] = [ring[at] - x, ring[at + 1] - y, ring[next] - x, ring[next + 1] - y];
      angle += Math.atan2(a * d - b * c, a * c + b * d);
    }
  }
  return Math.abs(angle) > Math.PI;
}

test("polygons are filled less their holes, however they are wound, and even where they overlap", async () => {
  for (let windings = 0; windings < 8; windings++) {
    const [floor, well, room] = [square(0, 10), square(1, 3), square(5, 12)].map((ring, at) =>
      (windings >> at) & 1 ? ring.toReversed() : ring,
    );
    const features = [
      polygon(floor, well),
      { type: "GeometryCollection", geometries: [{ type: "MultiPolygon", coordinates: [[room]] }] },
      {
        type: "LineString",
        coordinates: [
          [0, 14, 99],
          [14, 0, 99],
          [14, 14, 99],
        ],
      },
      { type: "Point", coordinates: [1, 1] },
      null,
    ].map(feature);
    const outlines = (await readOutlines({ type: "FeatureCollection", features }))(PLANE);
    const filled = [0.5, 2, 4, 7.5, 11, 13].map((at) => isLand(outlines, PLANE, [at, at]));
    assert.deepEqual(filled, [true, false, true, true, true, false]);
    assert.equal(outlines.borders.length, 4);
  }
});

test("bad outlines are refused with their cause", async () => {
  for (const [given, cause] of [
    [{ type: "Topology" }, /a type in outlines is .Topology/],
    [{ type: "FeatureCollection" }, /a part of outlines/],
    [
      polygon([
        [0, 0],
        [1, "x"],
      ]),
      /a position in outlines/,
    ],
    [{ type: "Polygon", coordinates: square(0, 1) }, /a position in outlines/],
    [feature({ type: "Point", coordinates: [0, 0] }), /nothing to draw/],
    ["data:text/html,<h1>Moved</h1>", /not JSON/],
    ["data:application/json,null", /a type in outlines/],
  ]) {
    await assert.rejects(readOutlines(given), cause);
  }
  const inMetres = await readOutlines(polygon(square(0, 500)));
  assert.throws(() => inMetres(MAP), /give longitude and latitude/);
  for (const outlines of [7, [], parseAttribute("outlines", '{"type":').outlines])
    assert.throws(() => displayOf({ outlines }), /give GeoJSON, or the URL/);
});

test("an attribute takes a URL or GeoJSON, and a link takes a URL", () => {
  const shape = polygon(square(0, 1));
  assert.deepEqual(parseAttribute("outlines", JSON.stringify(shape)), { outlines: shape });
  assert.deepEqual(parseAttribute("outlines", "pitch.json"), { outlines: "pitch.json" });
  assert.deepEqual(parseAttribute("outlines", null), { outlines: null });
  const link = { origin: { kind: "data", name: "forum" }, state: {}, outlines: "a b.json?c=1&d" };
  assert.equal(readLink(writeLink(link)).outlines, link.outlines);
});

test("the harbor's coast is drawn until the picture shows past its edge", async () => {
  const coast = JSON.parse(readFileSync(bundled("data/harbor-land.geojson"), "utf8"));
  const centre = MAP.placeAt([-74, 40.7]);
  const camera = (span) => ({ centre, width: 500, height: 500, transform: { k: 500 / span } });
  const pointData = { layout: MAP };
  const ground = new Ground(() => {});
  const show = async (source) => {
    ground.set(source, assert.ifError);
    await ground.loaded(pointData, camera(0.3));
  };
  await show(coast);
  const own = ground.at(pointData, camera(0.3));
  // Governors Island, Central Park, and the Hudson and the Upper Bay.
  const places = [
    [-74.017, 40.689],
    [-73.967, 40.78],
    [-74.019, 40.735],
    [-74.04, 40.66],
  ];
  assert.deepEqual(
    places.map((place) => isLand(own, MAP, place)),
    [true, true, false, false],
  );
  assert.notEqual(ground.at(pointData, camera(3)), own);
  // A box alone does not say that anything was cut off.
  await show({ ...coast, clipped: undefined });
  assert.deepEqual(ground.at(pointData, camera(3)).land, own.land);
  assert.equal(ground.at({ layout: { ...PLANE, kind: "network" } }, camera(1)), undefined);
});

test("outlines that were replaced while they loaded are neither drawn nor reported", async () => {
  const ground = new Ground(() => {});
  const pointData = { layout: PLANE };
  ground.set("data:,damaged", assert.ifError);
  const first = ground.loaded(pointData);
  ground.set(polygon(square(0, 1)), assert.ifError);
  await Promise.all([first, ground.loaded(pointData)]);
  assert.equal(ground.at(pointData).land.length, 1);
  ground.set(undefined, assert.ifError);
  assert.equal(ground.at(pointData), undefined);
});

test("the flock keeps to its pasture, splits twice and merges twice, and is never one clique", async () => {
  const tracks = flock();
  const pasture = (await readOutlines(PASTURE))(PLANE);
  for (let at = 0; at < tracks.coords.length; at += 14)
    assert.ok(isLand(pasture, PLANE, tracks.coords.slice(at, at + 2)));
  const graph = await createGraph(tracks);
  const { pattern, radius, tau } = EXAMPLES.flock.state;
  const sizes = (pattern) =>
    [...graph.top({ pattern, radius, tau }, Infinity)].map(({ members }) => members.length);
  assert.deepEqual(sizes(pattern).sort(), [12, 18, 18, 30, 30, 48, 48, 48]);
  assert.ok(Math.max(...sizes("group")) < 30);
  assert.match(EXAMPLES.flock.label, /simulated/);
  graph.free();
});

test("each example has a question, and two small pictures", () => {
  for (const [name, { question }] of Object.entries(EXAMPLES)) {
    assert.match(question, /\?$/);
    for (const scheme of ["light", "dark"])
      assert.ok(statSync(bundled(pictureOf(name, scheme))).size < 16_000, `${name}, ${scheme}`);
  }
});
