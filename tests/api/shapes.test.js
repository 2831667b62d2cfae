// The geometry of the picture that needs no browser: strips, ways, outlines and the force layout.
import assert from "node:assert/strict";
import { test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { zoomIdentity } from "d3-zoom";
import { placeNetwork } from "../../www/api/network.ts";
import { random } from "../../www/app/synthetic.ts";
import { heightOf, latitudeAt } from "../../www/render/geometry/layout.ts";
import { Viewport } from "../../www/render/geometry/viewport.ts";
import { PAGE_ROWS, ROW, StripRows } from "../../www/render/gl/strip-rows.ts";
import { hullStrip, SPOKE_FLOATS } from "../../www/render/gl/strips.ts";
import { TrackLayout, unwrap } from "../../www/render/tracks/track-layout.ts";
import { holdsAt, placesOf, wayOf } from "../../www/render/tracks/ways.ts";

const DEGREE = Math.PI / 180;
const ROW_FLOATS = ROW.texels * SPOKE_FLOATS;

test("a copy that is sent only the dirty rows holds every spoke of every strip, and no other", () => {
  const { uniform } = random(7);
  const below = (limit) => Math.floor(uniform() * limit);
  const state = { durability: 1, isExact: true, changed: 0, tie: 0, start: 0, end: 1 };
  const [rows, lengths] = [new StripRows(), new Map()];
  const copy = new Float32Array(4 * PAGE_ROWS * ROW_FLOATS);
  for (let round = 0; round < 12; round++) {
    let touched = 0;
    for (let change = 0; change < (round % 3 ? 40 : 900); change++) {
      const [key, before] = [below(2000), rows.length];
      if (lengths.delete(key)) rows.remove(key);
      else {
        lengths.set(key, 2 + below(70));
        const spokes = Array.from({ length: lengths.get(key) }, (_, at) => [at, 0, 0, 0]).flat();
        rows.add(key, [{ origin: [key, 0], size: 1, spokes }], state);
      }
      touched += Math.abs(rows.length - before);
    }
    let sent = 0;
    for (const { page, first, floats } of rows.takeDirty()) {
      assert.ok(first + floats.length / ROW_FLOATS <= PAGE_ROWS);
      copy.set(floats, (page * PAGE_ROWS + first) * ROW_FLOATS);
      sent += floats.length / ROW_FLOATS;
    }
    assert.ok(sent <= touched);

    const drawn = [];
    for (let row = 0; row < rows.length; row++) {
      const texel = (at) => copy[row * ROW_FLOATS + at * SPOKE_FLOATS];
      for (let at = ROW.head + 1; at < ROW.texels; at++)
        if (texel(at) !== texel(at - 1)) drawn.push(`${texel(0)}: ${texel(at - 1)}-${texel(at)}`);
    }
    const wanted = [...lengths].flatMap(([key, length]) =>
      Array.from({ length: length - 1 }, (_, at) => `${key}: ${at}-${at + 1}`),
    );
    assert.deepEqual(drawn.sort(), wanted.sort());
  }
  assert.ok(rows.length > PAGE_ROWS);
});

test("a hull goes once round its members, even if they coincide or lie in a line", () => {
  const { uniform } = random(8);
  const lattice = () => Math.floor(3 * uniform());
  for (let round = 0; round < 300; round++) {
    const members = Array.from({ length: 2 + (round % 6) }, () => [lattice(), lattice()]);
    const { origin, spokes } = hullStrip(members);
    let turned = 0;
    for (let at = 0; at < spokes.length; at += SPOKE_FLOATS) {
      const [x, y, angle] = spokes.slice(at);
      const beyond = ([mx, my]) =>
        (mx - origin[0] - x) * Math.cos(angle) + (my - origin[1] - y) * Math.sin(angle) > 1e-9;
      assert.ok(!members.some(beyond), `${members.join(" ")} reach past a spoke`);
      if (at > 0)
        turned += Math.abs(angle - spokes[at - 2]) * (Math.abs(angle - spokes[at - 2]) < 1);
    }
    assert.ok(Math.abs(turned - 2 * Math.PI) < 1e-9, `${members.join(" ")} turn ${turned}`);
  }
});

test("a long leg is drawn along the great circle, across 180° too", () => {
  for (const west of [-45, 135]) {
    const east = ((west + 90 + 180) % 360) - 180;
    const fixes = {
      offsets: Uint32Array.of(0, 2),
      times: Float64Array.of(0, 10),
      positions: Float64Array.of(west, heightOf(45 * DEGREE), east, heightOf(45 * DEGREE)),
      isOnEarth: true,
    };
    unwrap(fixes);
    const tracks = new TrackLayout(
      fixes,
      Uint8Array.of(0, 1),
      0,
      () => true,
      () => undefined,
    );
    const way = placesOf(wayOf(tracks, { members: [0], start: 0, end: 10 }));
    assert.ok(way.length > 20);
    for (const [x, y] of [tracks.placeAt(0, 5), ...way]) {
      // The circle through both ends has its northernmost point halfway, at tan φ = √2.
      const latitude = Math.atan(Math.SQRT2 * Math.cos((x - west - 45) * DEGREE));
      assert.ok(west <= x && x <= west + 90 && Math.abs(latitudeAt(y) - latitude) < 1e-9);
    }
  }
});

test("a way holds at just those limits on the spread at which it would be made the same", () => {
  const { uniform } = random(11);
  const below = (limit) => Math.floor(uniform() * limit);
  const limits = [0, 0.5, 1, 1.5, 2, 3, Infinity];
  const verdicts = new Set();
  for (let round = 0; round < 100; round++) {
    // Two go east together, a whole number apart, so that many spreads equal a limit.
    const times = [0, 1, 2, 3, 4];
    const fixes = {
      offsets: Uint32Array.of(0, 5, 10),
      times: Float64Array.from([...times, ...times]),
      positions: Float64Array.from([...times, ...times].flatMap((time) => [time, below(5)])),
      isOnEarth: false,
    };
    const tracks = new TrackLayout(
      fixes,
      Uint8Array.of(0, 0, 0, 0, 1, 0, 0, 0, 0, 1),
      0,
      () => true,
      () => 1,
    );
    const ways = limits.map((maxSpread) =>
      wayOf(Object.assign(tracks, { maxSpread }), { members: [0, 1], start: 0, end: 4 }),
    );
    for (const way of ways) {
      for (const [at, maxSpread] of limits.entries()) {
        assert.equal(holdsAt(way, maxSpread), isDeepStrictEqual(way, ways[at]));
        verdicts.add(holdsAt(way, maxSpread));
      }
    }
  }
  assert.equal(verdicts.size, 2);
});

test("an outline that is cut short off the canvas encloses the same pixels", () => {
  const { uniform } = random(9);
  const viewport = new Viewport({ width: 100, height: 100, transform: zoomIdentity }, {}, 0);
  const winding = (corners, [x, y]) =>
    corners.reduce((sum, [ax, ay], at) => {
      const [bx, by] = corners[(at + 1) % corners.length];
      const crosses = ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
      return sum + (crosses ? Math.sign(by - ay) : 0);
    }, 0);
  let [given, traced] = [0, 0];
  for (let round = 0; round < 300; round++) {
    const ring = Array.from({ length: 30 }, () => [700 * uniform() - 300, 700 * uniform() - 300]);
    const cut = [];
    const trace = (...corner) => cut.push(corner);
    viewport.polylines({ moveTo: trace, lineTo: trace, closePath() {} }, [ring.flat()], true);
    for (let probe = 0; probe < 20; probe++) {
      const pixel = [100 * uniform(), 100 * uniform()];
      assert.equal(winding(cut, pixel), winding(ring, pixel));
    }
    given += ring.length;
    traced += cut.length;
  }
  assert.ok(traced < 0.9 * given);
});

test("circles of friends are laid out apart, though strangers have the longest contacts", () => {
  const { uniform } = random(10);
  const [length, circle] = [240, 6];
  const contacts = [];
  for (let one = 0; one < length; one++) {
    for (let other = one - (one % circle); other < one; other++) contacts.push([one, other, 1]);
    if (one % 2) contacts.push([one, Math.floor(uniform() * length), 9]);
  }
  const column = (at) => contacts.map((contact) => contact[at]);
  const [sources, targets, ends] = [0, 1, 2].map(column);
  const starts = ends.map(() => 0);
  const places = placeNetwork({ length, sources, targets, starts, ends }, () => {});
  const apart = (a, b) =>
    Math.hypot(places[2 * a] - places[2 * b], places[2 * a + 1] - places[2 * b + 1]);
  const rows = Array.from({ length }, (_, row) => row);
  const atHome = rows.filter((row) => {
    const nearest = rows.toSorted((a, b) => apart(row, a) - apart(row, b))[1];
    return Math.floor(nearest / circle) === Math.floor(row / circle);
  });
  assert.ok(atHome.length > 0.9 * length, `${atHome.length} are nearest to a friend`);
});
