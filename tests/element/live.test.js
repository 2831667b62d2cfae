// A live feed of tracks: its alerts, its picture of the present, and its history.
import assert from "node:assert/strict";
import { test } from "node:test";
import { folded } from "../../www/element/panels/together.ts";
import { headless } from "../support/element.js";

const MINUTE = 60_000;
const at = (minute) => Date.UTC(2024, 5, 3, 8, minute);
const FLEET = {
  kind: "tracks",
  pattern: "group:2",
  radius: "50m",
  tau: "3min",
  maxGap: "2min",
  lengthUnit: "m",
};

/** Vans 1 and 2 drive as one. Van 3 is with them from minute 5 to 14, and 4 and 5 lie 80 m apart. */
function rows(from, to) {
  const all = [];
  for (let minute = from; minute <= to; minute++) {
    const lanes = [0, 0, minute >= 5 && minute <= 14 ? 20 : 1e5, 900, 980];
    for (const [van, y] of lanes.entries()) {
      const [id, name, crew] = [`v${van + 1}`, `Van ${van + 1}`, van < 2 ? "red" : "blue"];
      all.push({ id, name, time: new Date(at(minute)), x: 300 * minute, y, crew });
    }
  }
  return all;
}

const minuteOf = (time) => Math.round((time - at(0)) / MINUTE);

async function running(t, options, properties) {
  const view = headless(t, properties);
  const alerts = [];
  for (const type of ["matured", "ended"]) {
    view.on(type, ({ ids, start, end }) => {
      alerts.push(`${type} ${ids} ${minuteOf(start)}${end ? `-${minuteOf(end)}` : ""}`);
    });
  }
  const feed = await view.live({ ...FLEET, ...options });
  const shows = (minute) =>
    view.until(() => view.session?.state.settings.time === at(minute) && view.session.isSettled);
  return { view, feed, alerts, shows };
}

test("it alerts as groups mature and end, and shows each group that is together now once", async (t) => {
  const { view, feed, alerts, shows } = await running(t);
  await view.settled();
  assert.equal(view.text("empty"), "Waiting for the first rows.");
  const { matured } = await feed.push(rows(0, 4));
  assert.deepEqual(matured, [{ ids: ["v1", "v2"], names: ["Van 1", "Van 2"], start: at(0) }]);
  await feed.push(rows(5, 11));
  assert.match(await shows(11), /^1 group.* has been within 50.m .*for the last 3\+ minutes/);
  assert.match(view.text("results"), /^Together now.*Van 1.*Van 2.*Van 3.* 6.min from/);
  await feed.push(rows(12, 16));
  await shows(16);
  assert.match(view.text("results"), /Van 1.*Van 2[^V]* 16.min from/);
  await feed.finish();
  assert.deepEqual(alerts, [
    "matured v1,v2 0",
    "matured v1,v2,v3 5",
    "ended v1,v2,v3 5-14",
    "ended v1,v2 0-16",
  ]);
  assert.deepEqual(view.errors, []);
});

test("a slider works on the history that is kept, and fires no old alerts", async (t) => {
  const { view, feed, alerts, shows } = await running(t, { keep: "6min" });
  await feed.push(rows(0, 30));
  await shows(30);
  assert.equal(minuteOf(view.session.dataset.period[0]), 22);
  assert.match(view.text("results"), / 30.min from/, "it began before the history does");
  alerts.length = 0;
  assert.match(await view.ask({ radius: "90m" }), /^2 groups/);
  await feed.push(rows(31, 32));
  assert.deepEqual(alerts, []);
  assert.equal((await feed.ongoing()).length, 2);
  await feed.advance(at(40));
  assert.deepEqual(alerts.sort(), ["ended v1,v2 0-32", "ended v4,v5 22-32"]);
});

test("conditions and the filter hold for the alerts as for the picture", async (t) => {
  const filter = (_, id) => id !== "v1";
  const { view, feed, alerts, shows } = await running(t, { with: "crew=blue" }, { filter });
  await feed.push(rows(0, 10));
  await shows(10);
  assert.deepEqual(alerts, ["matured v2,v3 5"]);
  await view.change({ filter: null });
  await feed.push(rows(11, 16));
  assert.deepEqual(alerts.slice(1), ["ended v1,v2,v3 5-14"]);
  await shows(16);
  assert.deepEqual(view.errors, []);
});

test("bad rows are passed over, and a silent van does not stop the picture", async (t) => {
  const { view, feed, shows } = await running(t, { maxGap: "10min" });
  await feed.push(rows(0, 5));
  const [one, two] = rows(6, 6);
  const { skipped } = await feed.push([
    { ...one, x: null },
    { ...one, time: new Date("2099-01-01") },
    rows(1, 1)[0],
    two,
  ]);
  assert.deepEqual(
    skipped.map(({ row, reason }) => `${row} ${reason}`),
    ["0 no_position", "1 too_far_ahead", "2 late"],
  );
  assert.equal((await feed.push([{ ...one, time: "soon" }])).skipped.length, 1);
  await feed.push(rows(7, 9).filter(({ id }) => id !== "v5"));
  await shows(9);
  assert.equal(view.save().time, null);
  await view.ask({ time: at(4) });
  await feed.push(rows(10, 10));
  await view.until(() => view.session.dataset.period[1] === at(10));
  assert.equal(view.save().time, at(4));
  await view.ask({ time: null });
  await shows(10);
});

test("it refuses what it cannot follow, and ends with other data", async (t) => {
  const { view, feed } = await running(t);
  const plain = rows(0, 1).map((row) => ({ ...row, time: +row.time }));
  await assert.rejects(feed.push(plain), /timeUnit/);
  await assert.rejects(view.refresh(rows(0, 1)), /live feed/);
  await view.change({ data: rows(0, 9), radius: 50 });
  await assert.rejects(feed.push(rows(2, 3)), { code: "freed" });
  for (const [bad, cause] of [
    [{ keep: "1min" }, /keep/],
    [{ maxGap: undefined }, /maxGap/],
    [{ pattern: "sum" }, /cannot follow sum/],
    [{ kind: "visits" }, /points or tracks/],
  ]) {
    await assert.rejects(view.live({ ...FLEET, ...bad }), cause);
  }
  assert.equal(view.table.ids.length, 5);
  const inMilliseconds = await view.live({ ...FLEET, timeUnit: "ms" });
  assert.deepEqual((await inMilliseconds.push(plain)).skipped, []);
});

test("a filter on a feed of points is refused aloud", async (t) => {
  const view = headless(t);
  await view.live({ bounds: [0, 0, 4, 3], radius: 5, tau: 10 });
  view.filter = [0];
  await view.until(() => view.errors.length > 0);
  assert.match(view.errors[0].message, /takes no filter/);
});

test("names that differ only in their last word say the rest once", () => {
  assert.equal(folded(["Van 10", "Van 2", "Van 1"]), "Van 1, 2, 10");
  assert.equal(folded(["Van 2", "Bus 1"]), "Bus 1, Van 2");
  assert.equal(folded(["b", "a"]), "a, b");
});
