import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";
import {
  assertSound,
  countIn,
  downloaded,
  drawnWhole,
  exported,
  file,
  idle,
  onView,
  open,
  pixels,
  says,
  settled,
  still,
  type,
} from "../support/page.js";

const twin = (name) => new URL(`../files/twins/${name}`, import.meta.url).pathname;

/** The explorer with one point, which is quicker to open than its first example. */
const BLANK = "site/#v=1&points=0,0,0,1";

const LEASES = `name,lat,lon,start,end,renewed until
=1+1,0,0,2020-01-01,2020-06-01,2030-01-01
<b>x</b>,0,0,2020-01-01,2020-06-01,2030-01-01
</script>,0,0,2020-02-01,2020-06-01,2030-01-01
pier,0.01,0.01,2021-01-01,2021-06-01,2030-01-01
lost,,,2021-01-01,2021-06-01,2030-01-01
`;

async function drop(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([name, text]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], name));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent("body", "dragover", { dataTransfer });
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await page.locator("#account b, dialog h2", { hasText: name }).waitFor();
}

test("a dropped folder, and files that are picked together, make one table", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "collars-"));
  t.after(() => rmSync(folder, { recursive: true }));
  // A browser lists a hundred files at a time.
  const names = Array.from({ length: 102 }, (_, at) => join(folder, `${at}.csv`));
  for (const [at, name] of names.entries())
    writeFileSync(name, `time,x,y\n0,${at},0\n60,${at},1\n`);
  const page = await open(t, BLANK);
  await settled(page);
  const input = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"])
    await input.send("Input.dispatchDragEvent", { type, x: 300, y: 300, data });
  await page.locator("#account", { hasText: /collars-\w+: 204 rows/ }).waitFor();

  await page.locator("#file").setInputFiles(names.slice(0, 3));
  await page.locator("#account", { hasText: "0.csv and 2 more: 6 rows" }).waitFor();
  assert.deepEqual(await onView(page, (view) => [...new Set(view.input.ids)]), ["0", "1", "2"]);
  await page.getByText("Columns…").click();
  assert.equal(await page.getByLabel("Role of file").inputValue(), "id");
});

test("a dropped file is accounted for, a column is remapped, and the results are exported", async (t) => {
  const page = await open(t, BLANK);
  await settled(page);
  await drop(page, "leases.csv", LEASES);
  assert.equal(countIn(await settled(page)), 1);
  assert.match(
    await page.locator("#account").innerText(),
    /4 rows used, 1 skipped[\s\S]*no position: line 6[\s\S]*3 rows lie at latitude 0, longitude 0/,
  );
  const skipped = await downloaded(page, () => page.getByText("Download skipped rows").click());
  assert.match(String(skipped), /\n6,lost,no_position,/);

  await page.getByText("Columns…").click();
  await page.getByText("4 rows used, 1 skipped.").waitFor();
  assert.equal(await page.getByLabel("Role of end").inputValue(), "end");
  assert.equal(await page.locator("dialog td", { hasText: "<b>x</b>" }).count(), 1);
  await assertSound(page);
  await page.getByLabel("Role of renewed until").selectOption("End");
  await page.getByRole("button", { name: "Show" }).click();
  await page.waitForFunction(
    () => document.querySelector("perdure-view").table.columns.end === "renewed until",
  );
  await type(page, "radius", "5km");
  assert.equal(countIn(await type(page, "tau", "1y")), 4);

  const csv = String(await exported(page, "Patterns as CSV"));
  assert.equal(csv.trim().split("\n").length, 5);
  assert.ok(csv.includes("'=1+1") && !/(^|,)=/m.test(csv));
  assert.equal(JSON.parse(await exported(page, "GeoJSON")).features.length, 4);
  assert.equal(
    String(await exported(page, "JSON Lines"))
      .trim()
      .split("\n")
      .map(JSON.parse).length,
    4,
  );
  assert.match(
    String(await exported(page, "Count for each point")),
    /\npier,pier,0.01,0.01,2021-01-01,2030-01-01,3\n/,
  );

  await onView(page, (view) => Object.assign(view, { selection: [3, 0, 1] }).id);
  const parsed = (xml, selector) =>
    page.evaluate(
      ([xml, selector]) => {
        const tree = new DOMParser().parseFromString(xml, "application/xml");
        return [...tree.querySelectorAll(`parsererror, b, script, ${selector}`)].map(
          (node) => node.textContent,
        );
      },
      [String(xml), selector],
    );
  assert.deepEqual(await parsed(await exported(page, "GraphML"), "[key=label]"), [
    "=1+1",
    "<b>x</b>",
    "</script>",
    "pier",
  ]);
  assert.deepEqual((await parsed(await exported(page, "SVG"), "text")).slice(0, 3), [
    "pier",
    "=1+1",
    "<b>x</b>",
  ]);
  assert.ok(PNG.sync.read(await exported(page, "PNG")).width > 1500);
});

test("a tie is asked about, and cancelling leaves the data in place", async (t) => {
  const page = await open(t, "site/", {
    ...still,
    colorScheme: "dark",
    viewport: { width: 360, height: 740 },
  });
  await settled(page);
  const unclear = `x,y,from,to\n${"0,0,01/02/2024,03/04/2024\n".repeat(3)}`;
  await drop(page, "unclear.csv", unclear);
  await page.getByText("fits both day first and month first").waitFor();
  await assertSound(page);
  await page.getByRole("button", { name: "Cancel" }).click();
  assert.equal(countIn(await settled(page)), 2353);

  await drop(page, "unclear.csv", unclear);
  await page.getByLabel("Times", { exact: true }).selectOption("day-first");
  await page.getByRole("button", { name: "Show" }).click();
  await says(page, "1 trio");
  assert.equal(await page.locator("#from-text").inputValue(), "2024-02-01");
});

test("the heavier readers load only for their formats", async (t) => {
  const page = await open(t, BLANK);
  await settled(page);
  const asked = new Set();
  page.context().on("request", (request) => asked.add(request.url().split("/").at(-1)));
  for (const [name, heavy] of [
    ["buoys.jsonl.gz", []],
    ["buoys.xlsx", ["sheet.wasm"]],
    ["buoys-zstd.parquet", ["columnar.js"]],
    ["buoys-lz4.arrow", ["columnar.js"]],
  ]) {
    asked.clear();
    await page.locator("#file").setInputFiles(twin(name));
    await page.locator("#account", { hasText: `${name}: 6 rows` }).waitFor();
    assert.ok(countIn(await settled(page)) > 0);
    assert.deepEqual(
      ["sheet.wasm", "columnar.js"].filter((reader) => asked.has(reader)),
      heavy,
      name,
    );
  }
});

test("a table can be pasted, or named in the address", async (t) => {
  const page = await open(t, "site/?data=data/batters.csv");
  await page.locator("#account", { hasText: "batters.csv: 4,873 rows" }).waitFor();
  assert.ok(countIn(await settled(page)) > 100);
  await page.evaluate(
    (text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.body.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    },
    readFileSync(twin("buoys-tabs.txt"), "utf8"),
  );
  await page.locator("#account", { hasText: "Pasted text: 6 rows" }).waitFor();
});

test("a large export goes to disk piece by piece, and one past the limit is refused", async (t) => {
  const prepare = (page) =>
    page.addInitScript(() => {
      const folder = navigator.storage.getDirectory();
      globalThis.showSaveFilePicker = async ({ suggestedName }) =>
        (globalThis.saved = await (await folder).getFileHandle(suggestedName, { create: true }));
    });
  const page = await open(t, "site/#v=1&data=ballplayers&radius=60km&tau=4y", {
    ...still,
    prepare,
  });
  await page.getByText(/most durable of/).waitFor();
  const total = countIn(await settled(page));
  assert.ok(total > 500_000);
  await page.locator("summary").click();
  await page.getByText("Patterns as CSV").click();
  await page.getByRole("progressbar", { name: "Exporting" }).waitFor();
  await page.getByRole("progressbar").waitFor({ state: "detached" });
  const lines = await page.evaluate(
    async () => (await (await globalThis.saved.getFile()).text()).split("\n").length,
  );
  assert.equal(lines, total + 2);
  await type(page, "tau", "0");
  await type(page, "radius", "150km");
  assert.match(
    await onView(page, (view) => view.export("csv").catch((error) => error.message)),
    /past this export's limit of 5,000,000/,
  );
});

test("the data and the view are saved as one file that opens offline", async (t) => {
  const page = await open(t, "site/#v=1&data=ballplayers&tau=15y&eps=0.2&colorBy=country");
  const sentence = await idle(page);
  const folder = mkdtempSync(join(tmpdir(), "perdure-"));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "map.html"), await exported(page, "one HTML file"));
  await page.locator("#file").setInputFiles(file("leases.csv", LEASES));
  await says(page, "1 trio");
  writeFileSync(join(folder, "leases.html"), await exported(page, "one HTML file"));

  const saved = await open(t, `file://${folder}/map.html`, { ...drawnWhole, offline: true });
  assert.equal(await idle(saved), sentence);
  assert.match(await saved.locator(".legend").innerText(), /USA/);
  assert.ok((await pixels(saved)).exact > 500);
  assert.ok(countIn(await type(saved, "tau", "14y")) > 2353);
  await saved.goto(`file://${folder}/leases.html`);
  await says(saved, "1 trio");
  assert.match(String(await exported(saved, "Patterns as CSV")), /<\/script>/);
});

const folder = process.env.PERDURE_REFERENCE_DATA;
if (folder) {
  test("the weather stations open as a file", async (t) => {
    const page = await open(t, BLANK);
    await settled(page);
    await page.locator("#file").setInputFiles(join(folder, "check/weather_stations.csv"));
    await page.locator("#account", { hasText: "128,014 rows" }).waitFor();
    assert.ok(countIn(await settled(page)) > 100);
    await type(page, "radius", "25km");
    assert.match(
      await type(page, "tau", "100"),
      /^81,543 trios .* Showing the 10,000 most durable/,
    );
  });
}

test("the column dialog shows what was found when reading fails, and offers each kind", async (t) => {
  const page = await open(t, BLANK);
  const rows = ["a", "b", "c"].flatMap((who, y) =>
    [0, 10, 20].map((t) => `${who},${t},${t},${y}.5,${t + 1}`),
  );
  await drop(page, "walks.csv", `who,start,p,q,until\n${rows.join("\n")}\n`);
  const role = (column) => page.getByLabel(`Role of ${column}`, { exact: true });
  const choose = async (select, label) => {
    await select.selectOption({ label });
    await page.locator("dialog .outcome :is(b, .problem)").first().waitFor();
  };
  const roles = () =>
    Promise.all(["who", "start", "p", "q", "until"].map((name) => role(name).inputValue()));
  await page.locator("dialog .problem", { hasText: "the position" }).waitFor();
  assert.deepEqual(await roles(), ["", "start", "", "", "end"]);

  await choose(role("p"), "Coordinate");
  await choose(role("q"), "Coordinate");
  await choose(role("until"), "Not used");
  assert.deepEqual(await roles(), ["", "start", "coords", "coords", ""]);
  assert.match(await page.locator("dialog .outcome").innerText(), /no column of ends/);

  await choose(page.getByLabel("The rows are"), "Contacts between two ids");
  assert.match(await role("who").innerText(), /One id/);
  await choose(page.getByLabel("The rows are"), "Tracks of things that move");
  for (const [column, label] of [
    ["who", "Id"],
    ["p", "Coordinate"],
    ["q", "Coordinate"],
  ])
    await choose(role(column), label);
  assert.deepEqual(await roles(), ["id", "time", "coords", "coords", ""]);
  await assertSound(page);
  await page.getByRole("button", { name: "Show" }).click();
  await page.locator("#account", { hasText: "walks.csv: 9 rows" }).waitFor();
  await page.locator("#more").click();
  await page.getByText("lost if silent for over").first().waitFor({ state: "attached" });
});

test("marked rows are left out with a warning, and the column dialog keeps them", async (t) => {
  const page = await open(t, BLANK);
  const rows = [0, 1, 2, 3].map((time) => `${time},${time},0,${time},1,${time !== 2}`);
  await drop(page, "wide.csv", `t,a_x,a_y,b_x,b_y,valid\n${rows.join("\n")}\n`);
  await page.locator("#account", { hasText: /6 rows used, 2 skipped.*bad mark/s }).waitFor();
  await page.getByText("Columns…").click();
  await page.getByLabel("Keep what the file marks as bad").check();
  await page.locator("dialog .outcome", { hasText: "8 rows" }).waitFor();
  await page.getByRole("button", { name: "Show" }).click();
  await page.locator("#account", { hasText: "wide.csv: 8 rows" }).waitFor();
});
