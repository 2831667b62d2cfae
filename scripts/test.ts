/** `npm test`, or `npm test -- api browser` for some suites. */
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { testRunner } from "./lib/bindgen.ts";
import { build } from "./lib/bundle.ts";
import { chromedriverPath, chromiumPath, FLAGS } from "./lib/chromium.ts";
import { DEVELOPMENT, installEarly, installPackage, PYTHON_ENV } from "./lib/python.ts";
import { fail, root, run, step } from "./lib/shell.ts";
import { SETTING, TARGET, wasmEnv } from "./lib/toolchain.ts";

function nodeTests(folder: string): void {
  const names = readdirSync(join(root, folder)).filter((name) => name.endsWith(".test.js"));
  const flags = ["--import", "tsx", "--test", "--test-concurrency=2", "--test-reporter=spec"];
  run(process.execPath, [...flags, ...names.map((name) => join(folder, name))]);
}

function wasmTests(): void {
  const settings = join(root, "build/webdriver.json");
  const options = { binary: chromiumPath(), args: FLAGS };
  // The tests hold the page's thread from first to last. The driver's polls wait that long, and
  // by default it gives up on one after 30 seconds.
  const seconds = 600;
  const timeouts = { script: seconds * 1000, pageLoad: seconds * 1000 };
  writeFileSync(settings, JSON.stringify({ "goog:chromeOptions": options, timeouts }));
  run("cargo", ["test", "--locked", "--lib", "--no-default-features", "--target", TARGET], {
    ...wasmEnv(),
    [`${SETTING}_RUNNER`]: testRunner(),
    CHROMEDRIVER: chromedriverPath(),
    WASM_BINDGEN_TEST_WEBDRIVER_JSON: settings,
    WASM_BINDGEN_TEST_TIMEOUT: `${seconds}`,
    WASM_BINDGEN_TEST_DRIVER_TIMEOUT: "60",
  });
}

/** The tests import the installed wheel, and not the source beside them. */
function pythonTests(): void {
  run(installPackage("dev"), ["-P", "-m", "pytest", "--quiet"], PYTHON_ENV);
  nodeTests("tests/notebook");
}

const suites: Record<string, { title: string; test(): void }> = {
  wasm: { title: "the engine as WebAssembly in Chromium", test: wasmTests },
  api: { title: "the JavaScript API in Node", test: () => nodeTests("tests/api") },
  element: { title: "the element's logic in Node", test: () => nodeTests("tests/element") },
  browser: { title: "the page in Chromium", test: () => nodeTests("tests/browser") },
  rust: {
    title: "the Rust library and the command line",
    test: () => run("cargo", ["test", "--locked"]),
  },
  python: { title: "the Python package and its widget", test: pythonTests },
  installed: { title: "the package as users install it", test: () => nodeTests("tests/installed") },
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !(name in suites));
if (unknown) fail(`there is no suite ${unknown}; use ${Object.keys(suites).join(", ")}`);

const isAsked = (name: string) => asked.length === 0 || asked.includes(name);
// Installing Python's libraries is mostly waiting, so it goes on during the build.
const installing = isAsked("python") && installEarly(DEVELOPMENT);
await build();
await installing;
for (const [name, { title, test }] of Object.entries(suites)) {
  if (!isAsked(name)) continue;
  step(`Testing ${title}`);
  test();
}
