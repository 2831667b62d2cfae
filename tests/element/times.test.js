// Times, durations and names, as people read them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { readLink, writeLink } from "../../www/app/link.ts";
import { toBlob } from "../../www/element/session/downloads.ts";
import { ENGLISH, Language } from "../../www/element/text/language.ts";
import { ticksOf } from "../../www/element/text/ticks.ts";
import { BARE, DURATIONS } from "../../www/element/text/units.ts";
import { Zone } from "../../www/element/text/zone.ts";
import { showing } from "../support/element.js";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const unit = (symbol) => DURATIONS.find((unit) => unit.symbol === symbol);
const stay = (id, name) => ({
  id,
  name,
  x: 0,
  y: 0,
  start: "2024-05-04T09:29:00+02:00",
  end: "2024-05-04T23:20:00+02:00",
});

test("a duration is said in two units, and is never rounded up to tau", () => {
  for (const [amount, symbol, said] of [
    [831 * MINUTE, "min", "13 h 51 min"],
    [0.25 * HOUR, "h", "15 min"],
    [5 * MINUTE - 1, "min", "4 min 59 s"],
    [5 * MINUTE - 1e-7, "min", "5 min"],
    [51 * HOUR, "s", "2 d 3 h"],
    [1500, "h", "1.5 s"],
    [20, "min", "20 ms"],
    [0, "min", "0 min"],
    [612.4 * DAY, "d", "612 d"],
    [14.5 * 365.25 * DAY, "y", "14.5 y"],
  ])
    assert.equal(ENGLISH.duration(amount, unit(symbol)), said);
  assert.equal(ENGLISH.duration(90, BARE[0]), "90");
  assert.equal(ENGLISH.duration(90, { symbol: "min", size: 60 }), "1 min 30 s");
});

test("a zone's clock agrees with the platform's, also where it is put forward and back", () => {
  for (const timeZone of ["Europe/Berlin", "America/St_Johns", "Australia/Lord_Howe"]) {
    const zone = new Zone(timeZone);
    for (const day of ["03-09", "03-30", "04-06", "10-05", "10-26", "11-02"]) {
      const first = Date.parse(`2024-${day}T12:00Z`);
      const clock = new Intl.DateTimeFormat("sv", {
        timeZone,
        dateStyle: "short",
        timeStyle: "short",
      });
      for (let time = first; time < first + DAY; time += HOUR / 2) {
        const text = clock.format(time);
        assert.equal(zone.toWall(time), Date.parse(`${text}Z`));
        const read = zone.read("it", text, true);
        assert.ok(read <= time && clock.format(read) === text, `${timeZone} ${text}`);
      }
    }
  }
  const language = new Language(undefined, {}, new Zone("+05:30"));
  const [tick] = ticksOf([0, DAY], true, 4, language);
  assert.deepEqual(tick, { time: HOUR / 2, label: "06:00" });
});

test("times name their zone, which a host, a viewer or a link chooses", async (t) => {
  const data = [stay("a", "Ann"), stay("b", "Bo")];
  const time = "2024-05-04T09:29+02:00";
  const view = await showing(t, data, { pattern: "edge", radius: 1, tau: "5min", time });
  assert.equal(view.text("clock"), "2024-05-04 07:29 UTC");
  assert.match(view.text("list"), /13 h 51 min/);
  assert.ok(!("timeZone" in view.save()));

  view.setAttribute("time-zone", "America/New_York");
  await view.change({ window: ["2024-05-04 04:00", "2024-05-04T09:00Z"] });
  assert.equal(view.text("clock"), "2024-05-04 03:29 EDT");
  assert.match(view.sentence, /between 2024-05-04 04:00 and 05:00 EDT/);
  assert.deepEqual(view.window, [Date.UTC(2024, 4, 4, 8), Date.UTC(2024, 4, 4, 9)]);

  await view.ask({ timeZone: "+02:00" });
  await view.change({ timeZone: "Mars/Olympus" });
  assert.match(view.text("error"), /Europe\/Berlin/);
  assert.equal(view.text("clock"), "2024-05-04 09:29 UTC+02:00");
  const link = writeLink({ origin: { kind: "data", name: "harbor" }, state: view.save() });
  assert.equal(readLink(link).state.timeZone, "+02:00");
});

test("a name that runs from right to left is isolated on screen, and plain in events and CSV", async (t) => {
  const data = [stay("a", "שרה"), stay("b", "7 \u202eBo"), stay("c", "ليلى")];
  const view = await showing(t, data, { radius: 1, tau: "5min" });
  const shown = view
    .text("list")
    .split(/, | 13 h/)
    .slice(0, 3);
  assert.deepEqual(shown.sort(), ["7 Bo", "\u2068שרה\u2069", "\u2068ليلى\u2069"]);
  let names;
  view.on("select", (detail) => ({ names } = detail));
  await view.ask({ selection: [0] });
  assert.deepEqual(names, ["שרה"]);
  assert.match(await (await view.export("csv")).text(), /^id1,id2,id3,start,/);
  const saved = await toBlob(view.session, "csv", { isForPerson: true });
  const [header, row] = (await saved.text()).split("\n");
  assert.match(header, /id_?1.*name_?1/);
  assert.ok(row.includes(",שרה,"));
});
