// One grammar of units. `tests/cli/library.rs` gives Rust the same samples.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { createGraph, readTable } from "perdure";
import * as worker from "perdure/worker";
import { parseTime } from "../../www/api/dates.ts";
import { DURATIONS, LENGTHS, parseQuantity } from "../../www/api/units.ts";
import { Language } from "../../www/element/text/language.ts";
import { showing } from "../support/element.js";

const HOUR = 3_600_000;
const MORNING = Date.UTC(2024, 4, 4, 9, 30);
const STAYS = `name,lat,lon,from,to
mast,51.5,0,2024-05-04 08:00,2024-05-04 12:00
pier,51.5003,0,2024-05-04 08:00,2024-05-04 11:00
tower,51.55,0,2024-05-04 08:00,2024-05-04 09:00`;

test("amounts and times are read as written down", () => {
  const lines = readFileSync("tests/files/units.txt", "utf8").split("\n");
  for (const line of lines.filter((line) => line.includes(" | "))) {
    const [measure, text, expected] = line.split(" | ");
    const read = () =>
      measure === "time"
        ? parseTime("it", text, true)
        : parseQuantity("it", text, measure === "length" ? LENGTHS : DURATIONS).amount;
    const value = measure === "time" ? Date.parse(expected.replace(/^-/, "-00")) : Number(expected);
    if (expected === "!") assert.throws(read, { code: "bad_argument" }, text);
    else assert.equal(read(), value, text);
  }
});

for (const [where, api] of Object.entries({ here: { createGraph, readTable }, worker })) {
  test(`a graph takes text wherever it takes an amount or a time: ${where}`, async () => {
    const graph = await api.createGraph(await api.readTable(STAYS));
    const query = { pattern: "edge", radius: "50 metres", tau: "2hr" };
    assert.equal(await graph.count(query), 1n);
    assert.equal(await graph.count({ ...query, radius: "5 miles", tau: "20 mins" }), 3n);
    const window = ["2024-05-04 9:30", new Date(MORNING + HOUR)];
    assert.deepEqual(await graph.spectrum({ ...query, window }, ["1h", "61min", HOUR]), [
      1n,
      0n,
      1n,
    ]);
    assert.deepEqual([...(await graph.survey(query, ["2024-05-04 9:30"])).alive], [1]);
    const view = await graph.view({ pattern: "edge", radius: "50m" });
    assert.equal((await view.update({ tau: "1 hour", radius: "10km" })).added.length, 3);
    await assert.rejects(async () => graph.count({ ...query, tau: "5" }), /tau is "5"/);
    await graph.free();
  });
}

test("plain numbers take units once theirs are named", async (t) => {
  const file = "id,t,x,y\na,0,0,0\na,600,0,0\nb,0,1.5,0\nb,600,1.5,0\n";
  const query = { pattern: "edge", radius: "1500m", tau: "10min" };
  const plain = await createGraph(await readTable(file));
  assert.throws(() => plain.count(query), /lengthUnit/);
  for (const [timeUnit, tau] of Object.entries({ s: "10min", ms: "0.6s" })) {
    const table = await readTable(file, { timeUnit, lengthUnit: "km" });
    assert.deepEqual([table.timeUnit, table.lengthUnit, table.hasDates], [timeUnit, "km", false]);
    const graph = await createGraph({ ...table, maxGap: tau });
    assert.deepEqual(graph.spectrum(query, [tau, "600", 601]), [1n, 1n, 0n]);
    const view = await showing(t, table, { ...query, tau });
    assert.match(view.sentence, /^1 pair .* 1,500 m .* (10\+ minutes|0.6\+ seconds)/);
  }
});

test("the element takes the common words, and those of its locale", async (t) => {
  const table = await readTable(STAYS);
  for (const [locale, radius, tau, from] of [
    [undefined, "50 metres", "1.5hr", "2024-05-04 9:30"],
    ["de", "50 metres", "90 mins", "2024-05-04 9:30"],
    ["de", "0,05 Kilometer", "1,5 Stunden", "04.05.2024, 09:30"],
    ["fr", "50 mètres", "1,5 heure", "4 mai 2024 à 09:30"],
    ["en-US", "50 meters", "90 min", "5/4/2024, 9:30 AM"],
    ["ja", "50 メートル", "90 分", "2024年5月4日 9:30"],
  ]) {
    const window = [from, "2024-05-05"];
    const view = await showing(t, table, { locale, pattern: "edge", radius, tau, window });
    const { query } = view.session.state.picture;
    assert.deepEqual(
      [view.errors, query.radius, query.tau, query.window[0]],
      [[], 50, 1.5 * HOUR, MORNING],
      `${locale} ${tau}`,
    );
    view.setConnected(false);
  }
});

test("a language reads back the times and the amounts that it writes", () => {
  const locales = "en-GB en-US de fr es pt-BR it nl pl ru fi sv tr hu ja zh ko vi hi ar-EG";
  for (const locale of locales.split(" ")) {
    const language = new Language(locale);
    for (const time of [MORNING, Date.UTC(2023, 11, 1, 21, 5, 7), Date.UTC(2025, 2, 3)]) {
      const text = language.time(time, true);
      assert.equal(parseTime("it", language.timeOf(text), true), time, `${locale} ${text}`);
    }
    const options = { style: "unit", unit: "hour", unitDisplay: "long", numberingSystem: "latn" };
    const text = new Intl.NumberFormat(locale, options).format(3);
    assert.equal(language.read("τ", text, DURATIONS, DURATIONS[0]).amount, 3 * HOUR, text);
  }
  // Its years are not ours, so it is refused and not misread.
  assert.throws(() => parseTime("it", new Language("th").timeOf("4 พ.ค. 2567"), true));
});
