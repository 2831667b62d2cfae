// The element's own surface, on a page with nothing else.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { countIn, onView, open, pixels, says, settled, still, type } from "../support/page.js";

const ROWS = [
  { name: "mast", x: 0, y: 0, from: 0, to: 10, late: 3 },
  { name: "pier", x: 4, y: 0, from: 1, to: 10, late: 3 },
  { name: "tower", x: 2, y: 3, from: 2, to: 10, late: 3 },
  { name: "buoy", x: 2, y: 1, from: 3, to: 8, late: 9 },
];

/** Records the element's events in `heard`. */
async function host(t, attributes = "") {
  const body = `<!doctype html><perdure-view ${attributes}></perdure-view><script>
    const view = document.querySelector("perdure-view"), heard = [];
    for (const name of ["ready", "change", "hover", "select", "error"]) view.addEventListener(name, ({ detail }) => heard.push([name, detail]));
    view.data = ${JSON.stringify(ROWS)};
  </script><script type="module" src="element.js"></script>`;
  const prepare = (page) =>
    page.route("**/host.html", (route) => route.fulfill({ contentType: "text/html", body }));
  return open(t, "host.html", { ...still, prepare });
}

const heard = (page, name) =>
  page.evaluate(
    (wanted) =>
      heard
        .filter(([name]) => name === wanted)
        .map(([, detail]) => detail?.message ?? detail?.names ?? null),
    name,
  );

test("data may be rows, typed arrays, a file, an Arrow table or a URL, with chosen columns", async (t) => {
  const page = await host(t, 'radius="5" tau="1"');
  assert.equal(countIn(await settled(page)), 4);
  await onView(page, (view) => view.setAttribute("columns", '{"end": "late"}'));
  await says(page, "1 trio");
  await onView(page, (view) => {
    view.data = {
      coords: new Float32Array(10),
      dim: 2,
      starts: new Int32Array(5),
      ends: new Float64Array(5).fill(1),
    };
  });
  await says(page, "10 trios");
  await onView(
    page,
    (view) =>
      Object.assign(view, {
        columns: undefined,
        data: new File(["x,start,end\n", "0,0,1\n".repeat(6)], "six.csv"),
      }).id,
  );
  await says(page, "20 trios");
  await page.route("**/arrow.js", (route) =>
    route.fulfill({ path: "node_modules/apache-arrow/Arrow.es2015.min.js" }),
  );
  await page.addScriptTag({ url: "arrow.js" });
  await onView(
    page,
    (view, bytes) => {
      Object.assign(view, {
        data: globalThis.Arrow.tableFromIPC(Uint8Array.from(bytes)),
        radius: "50km",
        tau: "1y",
      });
    },
    [...readFileSync("tests/files/twins/buoys.arrows")],
  );
  await says(page, "4 trios were within 50 km");
  await onView(
    page,
    (view) =>
      Object.assign(view, { src: "site/data/ballplayers.csv", radius: 250_000, tau: "14y" }).id,
  );
  await says(page, "2,353 trios");
  assert.equal((await heard(page, "ready")).length, 6);
});

test("deltas add up, also when tau is set from inside a listener", async (t) => {
  const page = await host(t, 'radius="5" tau="9"');
  await settled(page);
  const sizes = await onView(
    page,
    (view) =>
      new Promise((resolve) => {
        const [held, sizes, taus] = [new Set(), [], [5, 6, 0, 9]];
        view.addEventListener("change", ({ detail: { delta, count } }) => {
          for (const { members } of delta.removed) held.delete(String(members));
          for (const { members } of delta.added) held.add(String(members));
          sizes.push([held.size, Number(count)]);
          if (taus.length > 0) view.tau = taus.shift();
          else resolve(sizes);
        });
        view.tau = 8;
      }),
  );
  assert.deepEqual(sizes, [
    [1, 1],
    [4, 4],
    [1, 1],
    [4, 4],
    [0, 0],
  ]);
});

test("hover and select are told, and a bad value is an error that changes nothing", async (t) => {
  const page = await host(t, 'radius="5" tau="6"');
  await settled(page);
  await page.locator("#result-0").click();
  assert.deepEqual(await heard(page, "hover"), [["tower", "mast", "pier"]]);
  assert.deepEqual(await heard(page, "select"), [["tower", "mast", "pier"]]);
  for (const [name, value] of [
    ["tau", "5min"],
    ["eps", "lots"],
    ["pattern", "square"],
    ["window", "9,1"],
    ["metric", "taxi"],
    ["src", "missing.csv"],
  ]) {
    const before = (await heard(page, "error")).length;
    await onView(page, (view, [name, value]) => view.setAttribute(name, value), [name, value]);
    await page.waitForFunction(
      (before) => heard.filter(([name]) => name === "error").length > before,
      before,
    );
    assert.notEqual(await page.getByRole("alert").innerText(), "");
    assert.equal(countIn(await settled(page)), 1, name);
  }
  await onView(page, (view) => view.setAttribute("color-by", "nothing"));
  await page.getByRole("alert").getByText("no column").waitFor();
  assert.deepEqual(await onView(page, (view) => [view.colorBy, view.src]), [null, undefined]);
  // None of them comes back with other data.
  await onView(page, (view, rows) => void Object.assign(view, { data: rows.slice(1) }), ROWS);
  await says(page, "No trios");
});

test("a saved view restores in another element, with its URL", async (t) => {
  const page = await host(t);
  await settled(page);
  const [saved, again] = await onView(page, async (view) => {
    await view.load("site/data/batters.csv", {
      columns: { coords: "z_homer,z_steal" },
      metric: "chebyshev",
      radius: 0.25,
      tau: 12,
      time: 1990,
    });
    const [saved, other] = [view.save(), document.createElement("perdure-view")];
    view.replaceWith(other);
    await other.restore(JSON.parse(JSON.stringify(saved)));
    return [saved, other.save()];
  });
  assert.deepEqual(again, saved);
  await says(page, "1,110 trios");
  assert.match(
    await onView(page, (view) => view.restore({ version: 2 }).catch((error) => error.message)),
    /reads version 1/,
  );
});

test("a feed is drawn as the stream reports it, and replayed when tau moves", async (t) => {
  const page = await host(t);
  await settled(page);
  const news = await onView(page, async (view) => {
    const feed = await view.live({ radius: 5, tau: 4, bounds: [0, 0, 4, 3], capacity: 3 });
    globalThis.feed = feed;
    for (const [time, place] of [
      [0, 0],
      [4, 0],
      [2, 3],
    ].entries())
      feed.open(`id ${time}`, place, time);
    const refusal = await Promise.try(() => feed.open("one too many", [0, 0], 3)).catch(
      (error) => error.code,
    );
    return [refusal, feed.advance(5).matured.length, feed.advance(6).matured.length];
  });
  assert.deepEqual(news, ["limit", 0, 1]);
  await says(page, "1 trio is");
  assert.ok((await pixels(page)).exact > 1000);
  await onView(page, (view) => view.setAttribute("tau", "5"));
  await says(page, "No trios");
  await page.evaluate(() => globalThis.feed.advance(7));
  await says(page, "1 trio is");
  await page.evaluate(() => [
    globalThis.feed.close("id 0", 8),
    globalThis.feed.open("next", [9, 9], 8),
  ]);
  await says(page, "No trios");
  assert.equal((await pixels(page)).exact, 0);
});

test("panels switch off down to a bare canvas, which takes the host's colours", async (t) => {
  const page = await host(t, 'radius="5" tau="1" panels="none"');
  await page.locator("[data-settled]").waitFor();
  assert.deepEqual(
    await page.locator(".surface").boundingBox(),
    await page.locator("perdure-view").boundingBox(),
  );
  assert.equal(await page.locator("perdure-view :is(input, button, select, .card)").count(), 0);
  assert.equal((await pixels(page)).approximate, 0);
  await onView(page, (view) => view.style.setProperty("--perdure-high", "red"));
  assert.ok((await pixels(page)).approximate > 1000);
  await page.addStyleTag({ content: "perdure-view::part(timeline) { color: rgb(1, 2, 3) }" });
  await onView(page, (view) => view.setAttribute("panels", "timeline"));
  assert.equal(
    await page.locator(".timeline").evaluate((part) => getComputedStyle(part).color),
    "rgb(1, 2, 3)",
  );
  assert.equal(await page.locator(".side, .status").count(), 0);
});

test("moved it carries on, and put back later it is as it was", async (t) => {
  const page = await host(t, 'radius="5" tau="6"');
  await settled(page);
  await page.locator("#pattern").selectOption("edge");
  const sentence = await settled(page);
  await onView(page, async (view) => {
    document.body.append(view);
    view.remove();
    await new Promise(requestAnimationFrame);
    document.body.append(view);
  });
  assert.equal(await says(page, "pairs"), sentence);
  assert.ok((await pixels(page)).exact > 100);
});

test("what belongs to one data set is not carried to the next", async (t) => {
  const page = await host(t, 'radius="5" tau="1"');
  await settled(page);
  const saved = await onView(page, async (view) => {
    await view.restore({
      ...view.save(),
      pattern: "edge",
      window: [0, 4],
      selection: [3],
      time: 2,
    });
    view.data = [...view.data];
    await new Promise((resolve) => view.addEventListener("ready", resolve));
    return view.save();
  });
  await says(page, "6 pairs");
  assert.deepEqual([saved.window, saved.selection, saved.time], [null, null, null]);
});

test("a view of a URL is restored after other data took its place", async (t) => {
  const page = await host(t);
  await settled(page);
  await onView(page, async (view) => {
    const ready = () => new Promise((resolve) => view.addEventListener("ready", resolve));
    const { data } = view;
    view.src = "site/data/ballplayers.csv";
    await ready();
    const saved = { ...view.save(), radius: "250km", tau: "14y" };
    view.data = data;
    await ready();
    await view.restore(saved);
  });
  await says(page, "2,353 trios");
  await onView(page, (view) => view.setAttribute("window", `${Date.UTC(1950)},${Date.UTC(1990)}`));
  await says(page, "between 1950-01-01 and 1990-01-01");
});

test("settings made during a load reach whichever data stays", async (t) => {
  const page = await host(t, 'radius="5" tau="1"');
  await settled(page);
  await onView(page, async (view) => {
    const failing = view.load(new Promise((_, reject) => setTimeout(reject, 50, new Error("no"))));
    view.tau = 6;
    await failing.catch(() => {});
  });
  await says(page, "1 trio");
  await onView(page, async (view) => {
    const loading = view.load(Promise.resolve(view.data.slice(1)), { radius: 5, tau: 6 });
    await view.restore({ version: 1, pattern: "edge", tau: 1 });
    await loading;
  });
  await says(page, "3 pairs");
});

test("out of the document it keeps its view, and the data that was on its way", async (t) => {
  const page = await host(t, 'radius="5" tau="1"');
  await settled(page);
  await page.locator("#pattern").selectOption("sum");
  await type(page, "tau", "0");
  await says(page, "shared some time");
  const [before, away] = await onView(page, async (view) => {
    const before = view.save();
    view.remove();
    await new Promise(requestAnimationFrame);
    const away = view.save();
    document.body.append(view);
    Object.assign(view, { data: view.data.slice(1), pattern: "edge" });
    await null;
    view.remove();
    await new Promise(requestAnimationFrame);
    document.body.append(view);
    return [before, away];
  });
  assert.deepEqual(away, before);
  await says(page, "3 pairs");
});

test("a feed draws what it passed over once there is room, and outlasts a refusal", async (t) => {
  const page = await host(t, 'radius="5" tau="1"');
  await settled(page);
  const options = { radius: 5, tau: 1, bounds: [0, 0, 4, 3] };
  const refused = (view, options) =>
    view.live({ ...options, pattern: "sum" }).catch(({ code }) => code);
  assert.equal(await onView(page, refused, options), "bad_argument");
  await says(page, "4 trios were");
  await onView(
    page,
    async (view, options) => {
      view.budget = 4;
      globalThis.feed = await view.live(options);
      for (let id = 0; id < 6; id++) globalThis.feed.open(id, [id / 2, id % 2], 0);
      globalThis.feed.advance(2);
    },
    options,
  );
  await says(page, "Showing 4 of 20");
  await page.evaluate(() => [0, 1].map((id) => globalThis.feed.close(id, 3)));
  await page.waitForFunction(() => heard.at(-1)[1]?.count === 4n && heard.at(-1)[1].drawn === 4);
  await onView(page, (view) => view.setAttribute("pattern", "sum"));
  await page.getByRole("alert").getByText("sum").waitFor();
  assert.equal(await onView(page, (view) => view.pattern), "triangle");
  assert.match(await settled(page), /^4 trios are/);
});
