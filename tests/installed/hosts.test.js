// The packed tarball, installed beside the examples, in each kind of host.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import sirv from "sirv";
import { root } from "../../scripts/lib/shell.ts";
import { env, outside, QUIETLY, sh } from "../support/outside.js";
import {
  countIn,
  drawnWhole,
  frame,
  onView,
  open,
  pixels,
  says,
  settled,
  shows,
} from "../support/page.js";

const app = outside("examples");
sh(root, "npm", "pack", "--ignore-scripts", "--pack-destination", app);
const tarball = join(
  app,
  readdirSync(app).find((name) => name.endsWith(".tgz")),
);
sh(app, "npm", "install", "--ignore-scripts", ...QUIETLY, tarball);
const printed = sh(app, "npm", "run", "--silent", "node");
const TRIOS = countIn(printed);

const LIBRARY = "/node_modules/perdure/dist";
const SCRIPT = `<script type="module" src="${LIBRARY}/element.js"></script>`;
const VIEW = '<perdure-view src="/public/stays.csv" radius="50m" tau="10min"></perdure-view>';

async function serve(folder, headers = {}) {
  const files = sirv(folder, { dev: true });
  const server = createServer((request, response) =>
    files(request, response.setHeaders(new Map(Object.entries(headers)))),
  );
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  after(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

async function host(t, html, { headers, prepare } = {}) {
  writeFileSync(join(app, "host.html"), `<!doctype html><link rel="icon" href="data:,">${html}`);
  return open(t, `${await serve(app, headers)}/host.html`, { ...drawnWhole, prepare });
}

async function assertShown(page) {
  assert.equal(countIn(await settled(page)), TRIOS);
  assert.ok((await pixels(page)).exact > 1000);
}

/** The readers that load on demand are found too. */
async function assertReadsOtherFormats(page) {
  for (const name of ["buoys.xlsx", "buoys.parquet"]) {
    const bytes = [...readFileSync(join(root, "tests/files/twins", name))];
    const rows = (view, bytes) =>
      view.load(Uint8Array.from(bytes)).then(() => view.table.starts.length);
    assert.equal(await onView(page, rows, bytes), 6, name);
  }
  assert.match(
    await onView(page, async (view) => (await view.export("csv")).text()),
    /^id1,id2,id3,/,
  );
}

test("the Node example runs, and every entry imports in bare Node", () => {
  assert.match(printed, /^\d{3,} trios\n(\d+ min: stay .*\n){3}$/);
  const script = `for (const entry of ["", "/worker", "/element", "/jsx"]) await import("perdure" + entry);
    const { createGraph } = await import("perdure/worker");
    const graph = await createGraph({ coords: [0, 0, 0], dim: 1, starts: [0, 0, 0], ends: [1, 1, 1] });
    console.log(await graph.count({ radius: 0, tau: 1 }), typeof customElements);`;
  assert.equal(sh(app, process.execPath, "--input-type=module", "-e", script), "1n undefined\n");
});

test("publint and arethetypeswrong pass", () => {
  assert.match(sh(app, "npx", "publint", "run", "--strict", tarball), /All good/);
  assert.match(sh(app, "npx", "attw", "--profile", "esm-only", tarball), /perdure\/element/);
});

test("a plain script tag, as in the example and in the docs", async (t) => {
  const page = await open(t, `${await serve(app)}/plain/`, drawnWhole);
  await assertShown(page);
  await assertReadsOtherFormats(page);
  const docs = readFileSync(join(root, "docs/embedding.md"), "utf8");
  writeFileSync(join(app, "stays.csv"), readFileSync(join(app, "public/stays.csv")));
  const snippets = Array.from(docs.matchAll(/```html\n([^`]*)```/g), (found) => found[1]);
  assert.ok(snippets.length >= 3);
  for (const snippet of snippets) {
    const shown = await host(t, snippet.includes(LIBRARY.slice(1)) ? snippet : SCRIPT + snippet);
    await shown.locator("[data-settled]").waitFor();
    await shows(shown, ({ exact, approximate }) => exact + approximate > 1000);
  }
});

test("the library served from another origin", async (t) => {
  const elsewhere = await serve(app, { "access-control-allow-origin": "*" });
  const page = await host(t, SCRIPT.replace(LIBRARY, elsewhere + LIBRARY) + VIEW);
  await assertShown(page);
  await assertReadsOtherFormats(page);
});

async function assertExamples(t, url) {
  const page = await open(t, `${url}/react/`, drawnWhole);
  const count = async (id) => {
    await page.locator(`#${id} [data-idle]`).waitFor();
    return countIn(await page.locator(`#${id} .status`).innerText());
  };
  const fewer = async (id, most) => {
    for (let waits = 0; (await count(id)) >= most && waits < 2000; waits++) await frame(page);
    assert.ok((await count(id)) < most, id);
  };
  await page.locator("#trios").getByText(`${TRIOS} trios`).waitFor();
  await page
    .locator("#pairs")
    .getByText(/^\d+ pairs/)
    .waitFor();
  const pairs = await count("pairs");
  await page.getByRole("button", { name: "12:00" }).click();
  await fewer("trios", TRIOS);
  await fewer("pairs", pairs);
  await page.getByRole("button", { name: "12:00" }).click();
  await page.locator("#trios").getByText(`${TRIOS} trios`).waitFor();
  await page.locator("td button").first().click();
  await page.getByText(`Selected: ${/min: (.*)/.exec(printed)[1]}`).waitFor();
  await page.locator("#pairs").evaluate((view) => view.remove());
  for (let waits = 0; page.workers().length > 1 && waits < 600; waits++) await frame(page);
  assert.equal(page.workers().length, 1, "StrictMode leaves one worker");
  await assertReadsOtherFormats(page);

  await page.goto(`${url}/deck/`);
  await page.getByText(`${TRIOS} trios`).waitFor();
  const full = await shows(page, ({ exact }) => exact > 1000, "#map");
  await page.getByRole("slider").fill("60");
  await page.getByText(/^\d\d? trios/).waitFor();
  await shows(page, ({ exact }) => exact < full.exact / 2, "#map");
}

test("Vite in development: React in StrictMode, and deck.gl", async (t) => {
  const vite = spawn(process.execPath, ["node_modules/vite/bin/vite.js", "--host", "127.0.0.1"], {
    cwd: app,
    env,
  });
  t.after(() => vite.kill());
  let [said, url] = [""];
  while (!url) {
    said += (await once(vite.stdout, "data"))[0];
    url = /http:\/\/127[\d.:]+/.exec(stripVTControlCharacters(said))?.[0];
  }
  await assertExamples(t, url);
});

test("Vite's build, once the examples' types are checked", async (t) => {
  sh(app, "npm", "run", "build");
  await assertExamples(t, await serve(join(app, "dist")));
});

test("webpack 5, with no configuration", async (t) => {
  writeFileSync(join(app, "entry.js"), 'import "perdure/element";');
  const said = sh(
    app,
    "npx",
    "webpack",
    "--mode",
    "production",
    "./entry.js",
    "--output-path",
    "packed",
  );
  assert.doesNotMatch(said, /Critical dependency|ERROR/);
  const page = await host(t, `<script defer src="/packed/main.js"></script>${VIEW}`);
  await assertShown(page);
  await assertReadsOtherFormats(page);
});

test("inside another shadow root, and inside a hidden tab", async (t) => {
  const page = await host(
    t,
    `${SCRIPT}<div hidden><template shadowrootmode="open">${VIEW}</template></div>`,
  );
  await page.locator("[data-settled]").waitFor({ state: "attached" });
  await page.evaluate(() => document.querySelector("div").removeAttribute("hidden"));
  await assertShown(page);
});

test("several on one page keep their own settings", async (t) => {
  const page = await host(t, SCRIPT + VIEW + VIEW.replace("10min", "1y") + VIEW);
  await page.locator("[data-settled]").nth(2).waitFor();
  await page.locator("#pattern").last().selectOption("edge");
  await page.getByText(/^[\d,]+ pairs$/).waitFor();
  assert.deepEqual((await page.locator(".status b").allInnerTexts()).slice(0, 2), [
    `${TRIOS.toLocaleString("en")} trios`,
    "No trios",
  ]);
});

test("a Content-Security-Policy of 'self' works with 'wasm-unsafe-eval', and says so without it", async (t) => {
  const policy = (more) => ({
    "content-security-policy": `default-src 'self'; img-src data:; script-src 'self' ${more}`,
  });
  const violations = [];
  const prepare = (page) =>
    page.on(
      "console",
      (message) => /Content.Security/.test(message.text()) && violations.push(message.text()),
    );
  const page = await host(t, SCRIPT + VIEW, { headers: policy("'wasm-unsafe-eval'"), prepare });
  assert.equal(countIn(await settled(page)), TRIOS);
  await page.locator("#result-0").click();
  await page.locator(".explanation .tick").first().waitFor();
  await assertReadsOtherFormats(page);
  assert.deepEqual(violations, []);
  const refused = await host(t, SCRIPT + VIEW, { headers: policy("") });
  await refused.getByText("add 'wasm-unsafe-eval' to its script-src").waitFor();
});

test("mounting and removing it 50 times leaks no worker, GL context or memory", async (t) => {
  const page = await host(t, `${SCRIPT}<main></main>`);
  const browser = await page.context().newCDPSession(page);
  const cycle = async (times) => {
    await page.evaluate(
      async ([times, view]) => {
        const main = document.querySelector("main");
        globalThis.past ??= [];
        for (let round = 0; round < times; round++) {
          main.innerHTML = view;
          const element = main.firstChild;
          // Some go while they are still loading.
          await new Promise((resolve) =>
            round % 5 === 4
              ? setTimeout(resolve, round)
              : element.addEventListener("ready", resolve),
          );
          await new Promise(requestAnimationFrame);
          const gl = element.shadowRoot.querySelector("canvas")?.getContext("webgl2");
          element.remove();
          await new Promise(requestAnimationFrame);
          if (gl && !gl.isContextLost()) throw new Error("a context is left");
          globalThis.past.push(new WeakRef(element));
        }
      },
      [times, VIEW],
    );
    while (page.workers().length > 0)
      await page.workers()[0].waitForEvent("close", { timeout: 20_000 });
    for (const _ of [1, 2, 3]) await browser.send("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await browser.send("Runtime.getHeapUsage");
    return usedSize + backingStorageSize;
  };
  const [warm, later] = [await cycle(5), await cycle(50)];
  assert.ok(
    (await page.evaluate(() => globalThis.past.filter((element) => element.deref()).length)) <= 1,
  );
  assert.ok(later - warm < 1_500_000, `${warm} bytes, then ${later}`);
  await page.locator("main").evaluate((main, view) => main.setHTMLUnsafe(view), VIEW);
  await says(page, "trios");
});
