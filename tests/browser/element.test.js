// The element's own surface, on a page with nothing else.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { MASTS } from "../support/data.js";
import {
  countIn,
  drawnWhole,
  onView,
  open,
  pixels,
  says,
  settled,
  still,
} from "../support/page.js";

/** Records the element's events in `heard`. */
async function host(t, attributes = "", options = drawnWhole) {
  const body = `<!doctype html><perdure-view ${attributes}></perdure-view><script>
    const view = document.querySelector("perdure-view"), heard = [];
    for (const name of ["ready", "change", "hover", "select", "error"]) view.addEventListener(name, ({ detail }) => heard.push([name, detail]));
    view.data = ${JSON.stringify(MASTS)};
  </script><script type="module" src="element.js"></script>`;
  const prepare = (page) =>
    page.route("**/host.html", (route) => route.fulfill({ contentType: "text/html", body }));
  return open(t, "host.html", { ...options, prepare });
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
  const page = await host(t, 'radius="5" tau="1"', still);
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

test("hover and select are told, and a bad value is an error that changes nothing", async (t) => {
  const page = await host(t, 'radius="5" tau="6"');
  await settled(page);
  await page.locator("#result-0").click();
  assert.deepEqual(await heard(page, "hover"), [["tower", "mast", "pier"]]);
  assert.deepEqual(await heard(page, "select"), [["tower", "mast", "pier"]]);
  await onView(page, (view) => view.setAttribute("color-by", "nothing"));
  await page.getByRole("alert").getByText("no column").waitFor();
  assert.match(String(await heard(page, "error")), /no column/);
  assert.equal(countIn(await settled(page)), 1);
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
