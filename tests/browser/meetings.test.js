// Tracks, contact lists and groups on the page.
import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { walkers } from "../support/data.js";
import {
  assertSound,
  countIn,
  drawnWhole,
  exported,
  file,
  host,
  idle,
  onView,
  open,
  pixels,
  rarer,
  says,
  set,
  settled,
  showing,
  still,
  text,
  type,
  withoutGpu,
} from "../support/page.js";

const CONTACTS = {
  kind: "contacts",
  sources: ["a", "a", "b", "b", "a", "b", "c", "e"],
  targets: ["b", "c", "c", "c", "d", "d", "d", "a"],
  starts: [0, 0, 0, 12, 2, 2, 2, 30],
  ends: [20, 20, 10, 20, 8, 8, 8, 31],
};

/** The mean x of the pixels that have the colours of results, as a share of the width. */
async function middleOf(page) {
  const { data, width } = await pixels(page);
  const xs = [];
  for (let at = 0; at < data.length; at += 4)
    if (data[at + 2] - data[at] > 45) xs.push((at / 4) % width);
  return xs.reduce((sum, x) => sum + x, 0) / xs.length / width;
}

for (const [painter, prepare] of [
  ["WebGL", undefined],
  ["a 2D canvas", withoutGpu],
]) {
  test(`tracks are ribbons over all time, and figures at the playhead, in ${painter}`, async (t) => {
    const page = await showing(t, walkers(), 'radius="5" tau="10"', { prepare });
    assert.equal(
      await settled(page),
      "2 meetings of 1 trio that stayed within a distance of 5 of each other for 10+ units of time.",
    );
    assert.match(await text(page, ".legend"), /trail gap/);
    assert.ok((await pixels(page)).exact > 1500);
    const svg = await onView(page, async (view) => (await view.export("svg")).text());
    assert.match(svg, /stroke-width="3.5"/, "a ribbon");
    assert.match(svg, /stroke-dasharray="1.5 4"/, "a gap");
    for (const [time, least, most] of [
      [15, 0.1, 0.3],
      [85, 0.7, 0.9],
    ]) {
      await set(page, { time });
      await says(page, `At ${time}, 1 of them is together.`);
      const middle = await middleOf(page);
      assert.ok(least < middle && middle < most, `at ${time} the trio is at ${middle}`);
    }
    await set(page, { time: 45 });
    await says(page, "0 of them");
    assert.equal((await pixels(page)).exact, 0);
  });
}

test("a chosen meeting is charted and marked in the list, and the boxes set the bridge and the gap", async (t) => {
  const page = await showing(t, walkers(), 'radius="5" tau="10"');
  await page.locator("#result-1").click();
  assert.match(
    await text(page, ".explanation"),
    /0 to 41\.\d+, meeting 1 of 2 (Closest: 3, .* )?Distance over time r = 5/,
  );
  assert.equal(await page.locator(".curve").count(), 3);
  assert.equal(await page.locator("[aria-selected=true]").getAttribute("id"), "result-1");
  await idle(page);
  await assertSound(page);

  await rarer(page, "#bridge-text");
  assert.match(await type(page, "bridge", "9"), /^1 trio .* Breaks of up to 9 are bridged\.$/);

  await type(page, "bridge", "0");
  await type(page, "maxGap", "1");
  await page.getByText("Fixes are about 2 apart").waitFor();
  await page.getByRole("button", { name: "Allow silences of 10" }).click();
  await says(page, "2 meetings of 1 trio");
  await page.getByRole("button", { name: "Clear the selection" }).click();
  await page.keyboard.press("Escape");
  assert.deepEqual(await onView(page, (view) => [view.selection, view.time]), [null, null]);
});

test("choosing a ribbon plays its meeting, and clearing it returns to all time", async (t) => {
  const page = await showing(t, walkers(), 'radius="5" tau="10"', {
    reducedMotion: "no-preference",
  });
  const { data, width } = await pixels(page);
  const x = Math.round(0.75 * width);
  const y = Array.from(
    { length: data.length / 4 / width },
    (_, y) => 4 * (y * width + x),
  ).findLastIndex((at) => data[at + 2] - data[at] > 45);
  await page.locator(".surface").click({ position: { x, y: y - 1 } });
  await page.getByRole("button", { name: "Pause" }).waitFor();
  assert.match(await text(page, ".explanation"), /meeting 2 of 2/);
  await page.waitForFunction(() => document.querySelector("perdure-view").time % 1 > 0);
  await page.waitForFunction(() => document.querySelector("perdure-view").time > 50);
  await page.keyboard.press("Escape");
  await page.waitForFunction(() => document.querySelector("perdure-view").time === null);
});

test("in a card, a meeting that is chosen plays in sight", async (t) => {
  const page = await showing(
    t,
    walkers(),
    'radius="5" tau="10" style="width: 400px; height: 300px"',
  );
  await page.locator(".more").click();
  await page.locator("#result-0").click();
  await page.locator(".side").waitFor({ state: "detached" });
  const [stage, card] = await Promise.all(
    [".stage", ".explanation"].map((part) => page.locator(part).boundingBox()),
  );
  assert.ok(card.x >= stage.x + stage.width - 1, "it stands beside the picture");
  await page.keyboard.press("Escape");
  await page.locator(".explanation").waitFor({ state: "detached" });
});

test("maxGap, a filter, search and colours work on tracks, and keep the camera", async (t) => {
  const data = walkers();
  data.kept = { sort: data.ids.map((id) => (id === "skua" ? "pirate" : "fisher")) };
  const page = await showing(t, data, 'radius="30" tau="30" pattern="clique:4"');
  assert.equal(await (await rarer(page, "#maxGap-text")).inputValue(), "10");
  assert.equal(countIn(await settled(page)), 1);
  await page.locator(".surface").press("+");
  const camera = await onView(page, (view) => view.camera);
  await type(page, "maxGap", "60");
  await idle(page);
  assert.equal(await text(page, "#result-0 b"), "100");
  await set(page, { pattern: "edge", filter: [1, 2, 3], colorBy: "sort" });
  await says(page, "3 pairs");
  await idle(page);
  assert.doesNotMatch(await text(page, ".list"), /auk/);
  assert.match(await text(page, ".legend"), /fisher pirate/);
  assert.deepEqual(await onView(page, (view) => [view.camera, view.maxGap]), [camera, 60]);
  await page.getByRole("searchbox").fill("sku");
  await page.keyboard.press("Enter");
  assert.match(await text(page, ".explanation"), /skua .* In 2 meetings/);
  await set(page, { selection: null, camera: { x: 0, y: 0, span: 80 }, tooltipColumns: ["sort"] });
  await idle(page);
  const { width, height } = await page.locator(".surface").boundingBox();
  for (let y = 0; (await page.locator(".tooltip").count()) === 0 && y < height / 2; y += 20) {
    await page.locator(".surface").hover({ position: { x: 0.8 * width, y: y + 5 } });
    await settled(page);
  }
  assert.match(await text(page, ".tooltip"), /^skua sort: pirate/);
});

test("a contact list has a stable layout, a bridge in place of eps, and bars for its pairs", async (t) => {
  const page = await showing(t, CONTACTS, 'tau="5" radius="50m" eps="0.5"');
  assert.equal(
    await settled(page),
    "5 meetings of 4 trios that were in contact for 5+ units of time.",
  );
  await page.getByText("Distance means nothing here").waitFor();
  assert.equal(await page.locator("#eps, #radius, .scale").count(), 0);
  const picture = () => onView(page, async (view) => (await view.export("svg")).text());
  const first = await picture();
  assert.match(first, />d<\/text>/, "a label");
  await page.locator("input#bridge").fill("2");
  await says(page, "4 trios");
  await page.locator("input#bridge").fill("0");
  await idle(page);
  await set(page, { data: { ...CONTACTS } });
  await idle(page);
  assert.equal(await picture(), first);

  await page.locator("#result-1").click();
  assert.match(await text(page, ".explanation"), /12 to 20, meeting 2 of 2 Contacts of each pair/);
  assert.equal(await page.locator(".explanation .contact").count(), 4);
  const written = (format) =>
    onView(page, async (view, format) => (await view.export(format)).text(), format);
  assert.match(await written("csv"), /^a,b,c,12,20,8,true$/m);
  assert.equal((await written("jsonl")).trim().split("\n").length, 5);
  assert.equal((await written("graphml")).match(/<edge /g).length, 7);
  assert.match(await written("counts"), /^d,d,2,8,3$/m);
  await set(page, { filter: [0, 1, 2] });
  await says(page, "2 meetings of 1 trio");
  await set(page, { style: "width: 400px; height: 300px", selection: null });
  assert.equal(
    await says(page, "trio in contact"),
    "2 meetings of 1 trio in contact for 5+ units of time",
  );
  await page.locator(".strip input#bridge").waitFor();
  await assertSound(page);
});

test("groups are hulls for every kind, with their sizes", async (t) => {
  const square = {
    coords: [0, 0, 9, 0, 9, 9, 0, 9],
    dim: 2,
    starts: [0, 0, 0, 0],
    ends: [9, 9, 9, 9],
  };
  const page = await showing(t, square, 'pattern="group" radius="13" tau="5"');
  assert.match(await settled(page), /^1 group of 3 or more was within/);
  assert.equal(await text(page, "#result-0 small"), "4 members");
  await page.locator(".surface").click();
  assert.deepEqual((await onView(page, (view) => view.selection)).sort(), [0, 1, 2, 3]);

  await set(page, { data: walkers(), radius: 30, time: 10 });
  await says(page, /^3 .*of 3 or more (that )?stayed/);
  assert.ok((await pixels(page)).exact > 300);

  await set(page, { data: CONTACTS, time: null });
  await says(page, "3 meetings of 2 groups of 3 or more that were in contact");
  await idle(page);
  await assertSound(page);
  await page.locator("#pattern-number").fill("4");
  await page.keyboard.press("Enter");
  await says(page, "1 group of 4 or more");
});

test("the harbor opens from a link, plays with small uploads, and is exported and saved", async (t) => {
  const page = await open(t, "site/#v=1&data=harbor&radius=300m&tau=5min&maxGap=10min", {
    ...still,
    colorScheme: "dark",
    viewport: { width: 1200, height: 860 },
  });
  const sentence = await idle(page);
  assert.match(
    sentence,
    /^364 meetings of \d+ trios that stayed within 300 m of each other for 5\+ minutes\.$/,
  );
  assert.match(await text(page, "#credit"), /US Coast Guard/);
  assert.equal(
    String(await exported(page, "Patterns as CSV"))
      .trim()
      .split("\n").length,
    365,
  );
  await page.getByRole("listbox").press("Home");
  await page.waitForURL(/maxGap=10min.*selection=.*meeting=/);
  await assertSound(page);
  const explained = await text(page, ".explanation");

  await page.evaluate(() => Object.assign(globalThis, { uploaded: 0 }).uploaded);
  await set(page, { time: "2020-12-03 10:40" });
  await says(page, "At 2020-12-03 10:40");
  assert.ok((await page.evaluate(() => uploaded)) < 92 * 30, "only the vessels' places");

  const folder = mkdtempSync(join(tmpdir(), "perdure-"));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, "harbor.html"), await exported(page, "one HTML file"));
  const saved = await open(t, `file://${folder}/harbor.html`, { ...still, offline: true });
  assert.ok((await idle(saved)).startsWith(sentence));
  assert.equal(await text(saved, ".explanation"), explained);
});

/** Runs in the page, on the exported picture. */
async function namesUnderLeader(view) {
  const holder = document.body.appendChild(document.createElement("div"));
  holder.innerHTML = await (await view.export("svg")).text();
  const texts = [...holder.querySelectorAll("text")];
  const callout = texts.find((text) => text.textContent.startsWith("Most durable"));
  const meet = (a, b) =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  const under = texts.filter((text) => text !== callout && meet(text.getBBox(), callout.getBBox()));
  holder.remove();
  return under.map((text) => text.textContent);
}

test("of the teammates, three remain at 17 seasons", async (t) => {
  const page = await open(t, "site/#v=1&data=teammates");
  assert.match(
    await settled(page),
    /^3,291 (meetings of [\d,]+ trios that|trios) played together for 8\+ seasons\.$/,
  );
  await idle(page);
  assert.deepEqual(await onView(page, namesUnderLeader), []);
  assert.equal(countIn(await type(page, "tau", "17")), 1);
  assert.deepEqual((await text(page, "#result-0 span")).split(", ").sort(), [
    "Derek Jeter",
    "Jorge Posada",
    "Mariano Rivera",
  ]);
  await page.waitForURL(/#v=1&data=teammates&pattern=triangle&tau=17$/);
});

function csvOf({ ids, times, coords }) {
  const fixes = ids.map((id, row) => [id, times[row], coords[2 * row], coords[2 * row + 1]].join());
  return `id,time,x,y\n${fixes.join("\n")}`;
}

test("the element needs nothing but the address of a file of tracks", async (t) => {
  const prepare = (page) =>
    page.route("**/tracks.csv", (route) => route.fulfill({ body: csvOf(walkers()) }));
  const page = await host(t, '<perdure-view src="tracks.csv"></perdure-view>', {
    ...drawnWhole,
    prepare,
  });
  assert.match(await idle(page), /^[1-9]\d* (meetings of \d+ pairs that|pairs?) stayed within/);
  assert.ok((await pixels(page)).exact > 0);
});

test("files of tracks and of contacts open with no settings", async (t) => {
  const page = await open(t, "site/#v=1&points=0,0,0,1");
  await settled(page);
  const { ids } = walkers();
  await page.locator("#file").setInputFiles(file("birds.csv", csvOf(walkers())));
  assert.ok(countIn(await says(page, "stayed within")) > 0);
  await page.locator("#account", { hasText: `${ids.length} rows` }).waitFor();
  await page
    .locator("#file")
    .setInputFiles(file("calls.csv", "source,target,start,end\na,b,0,5\nb,c,7,9\nc,a,11,12\n"));
  await says(page, "3 pairs were in contact");
});

const folder = process.env.PERDURE_REFERENCE_DATA;
if (folder) {
  test("real tracks and contact lists open on results, with no question", async (t) => {
    const page = await open(t, "site/#v=1&points=0,0,0,1", drawnWhole);
    await settled(page);
    for (const path of [
      "check/storks.csv.gz",
      "check/baboons.csv.gz",
      "check/SFHH_tij.dat.gz",
      "messy/NYHarbor_2020_06_30_first_hour.csv",
      "messy/movebank_cuckoos.csv",
      "messy/spatsoc_DT.csv",
    ]) {
      await page.locator("#file").setInputFiles(join(folder, path));
      await page.locator("#account", { hasText: path.split("/")[1] }).waitFor();
      const sentence = await settled(page);
      assert.ok(countIn(sentence) > 5 && !sentence.includes("Showing"), `${path}: ${sentence}`);
      assert.ok((await pixels(page)).exact > 100, path);
    }
    await page.locator("#file").setInputFiles(join(folder, "messy/korita-zbevnica.gpx"));
    await page.getByText("Fewer than 2 were ever present at the same time.").waitFor();
  });
}
