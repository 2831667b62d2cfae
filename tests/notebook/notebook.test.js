// The Python package's widget in a real JupyterLab, and its page. Any request to elsewhere fails these.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { test } from "node:test";
import { DEVELOPMENT, PYTHON_ENV, pythonWith } from "../../scripts/lib/python.ts";
import { isRoot, root } from "../../scripts/lib/shell.ts";
import { outside } from "../support/outside.js";
import { onView, open, says, set, still } from "../support/page.js";

const python = pythonWith(DEVELOPMENT);
const folder = outside();
for (const path of ["examples/python/harbor.ipynb", "www/public/data/harbor.csv"]) {
  cpSync(join(root, path), join(folder, path));
}
const home = join(folder, ".home");
mkdirSync(home);
const env = { ...process.env, ...PYTHON_ENV, HOME: home, JUPYTER_PREFER_ENV_PATH: "1" };

/** Gives the address of the example notebook. */
async function startLab(t) {
  const flags = [
    "--no-browser",
    "--ip=127.0.0.1",
    "--port=0",
    "--expose-app-in-browser",
    "--IdentityProvider.token=test",
    "--LabApp.news_url=None",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ...(isRoot ? ["--allow-root"] : []),
  ];
  const options = { cwd: folder, env, stdio: ["ignore", "ignore", "pipe"] };
  const server = spawn(python, ["-m", "jupyterlab", ...flags], options);
  const ended = once(server, "exit");
  t.after(() => server.kill() && ended);
  for await (const line of createInterface({ input: server.stderr })) {
    const origin = /http:\/\/127\.0\.0\.1:[1-9]\d*/.exec(line)?.[0];
    if (!origin) continue;
    server.stderr.resume();
    return `${origin}/doc/tree/examples/python/harbor.ipynb?token=test`;
  }
  assert.fail("JupyterLab ended without an address");
}

/** Runs code in the notebook's kernel, and gives what it prints. */
function inKernel(page, code) {
  return page.evaluate(async (code) => {
    const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
    const future = kernel.requestExecute({ code });
    let printed = "";
    future.onIOPub = ({ content }) => {
      printed += content.text ?? content.evalue ?? "";
    };
    await future.done;
    return printed.trim();
  }, code);
}

async function kernelComesTo(page, expression, expected) {
  const until = Date.now() + 60_000;
  let printed;
  do printed = await inKernel(page, `print(${expression})`);
  while (printed !== expected && Date.now() < until);
  assert.equal(printed, expected);
}

test("the example notebook runs, and its widget's traits go both ways", async (t) => {
  const page = await open(t, await startLab(t), {
    ...still,
    viewport: { width: 1200, height: 2000 },
  });
  await page.waitForFunction(() => {
    const kernel = globalThis.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel;
    return kernel?.connectionStatus === "connected" && kernel.status === "idle";
  });
  await page.evaluate(() => jupyterapp.commands.execute("notebook:run-all-cells"));
  await page.getByText("12 pairs at 0:05:00; selected: []").waitFor();
  await says(page, "16 meetings");

  await set(page, { tau: "10min", eps: 0.25 });
  await kernelComesTo(page, "view.tau, view.eps, view.radius", "0:10:00 0.25 300.0");
  await set(page, { selection: [0] });
  await kernelComesTo(page, "view.selection", "[256748000]");

  await inKernel(page, "view.tau = '5min'; view.eps = 0; view.selection = [fixes.mmsi.max()]");
  await says(page, "16 meetings");
  await page.waitForFunction(() => document.querySelector("perdure-view").selection?.[0] > 0);
  const selected = await onView(page, (view) => view.table.ids[view.selection[0]]);
  assert.equal(selected, await inKernel(page, "print(fixes.mmsi.max())"));
});

test("a page needs no network, and a user's text stays text in it", async (t) => {
  const script = `import perdure, pandas
name = "</script><script>alert(1)</script>"
rows = pandas.DataFrame({"source": [name], "target": "b", "start": 0, "end": 9})
graph = perdure.read(rows).restrict(with_=f'id="{name}"')
print(graph.to_html(pattern="edge", tau=5))`;
  const html = execFileSync(python, ["-c", script], { cwd: folder, env, maxBuffer: 1e8 });
  writeFileSync(join(folder, "page.html"), html);
  const page = await open(t, `file://${folder}/page.html`, { ...still, offline: true });
  await says(page, "1 pair");
  await page.getByText("</script><script>alert(1)</script>").first().waitFor();
});
