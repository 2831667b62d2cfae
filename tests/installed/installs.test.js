// Installing from git, as one does before there is a release.
import assert from "node:assert/strict";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../../scripts/lib/shell.ts";
import { outside, QUIETLY, sh } from "../support/outside.js";

const repository = outside(".");
const app = outside();
sh(repository, "git", "init", "--quiet");
sh(repository, "git", "add", "--all");
sh(
  repository,
  "git",
  "-c",
  "user.name=test",
  "-c",
  "user.email=test@localhost",
  "commit",
  "--quiet",
  "--no-verify",
  "-m",
  "Copy",
);
cpSync(join(root, "www/public/data/ballplayers.csv"), join(app, "ballplayers.csv"));
/** Only so that the dependencies need not be compiled again. */
const TARGET = ["--target-dir", join(root, "target"), "--config", join(root, ".cargo/config.toml")];

test("npm installs it from a git URL, and it does the main job", () => {
  writeFileSync(join(app, "package.json"), '{ "type": "module" }');
  sh(app, "npm", "install", ...QUIETLY, `git+${pathToFileURL(repository)}`);
  const script = `import { readFileSync } from "node:fs";
    import { createGraph, readTable } from "perdure";
    const graph = await createGraph(await readTable(readFileSync("ballplayers.csv")));
    console.log(graph.count({ radius: 250e3, tau: 14 * 365.25 * 864e5 }));`;
  assert.equal(sh(app, process.execPath, "--input-type=module", "-e", script), "2353n\n");
});

test("cargo installs it from a git URL, and it does the main job", () => {
  sh(
    app,
    "cargo",
    "install",
    "--locked",
    "--debug",
    "--root",
    app,
    ...TARGET,
    "--git",
    pathToFileURL(repository).href,
    "perdure",
  );
  assert.equal(
    sh(
      app,
      join(app, "bin/perdure"),
      "count",
      "ballplayers.csv",
      "--radius",
      "250km",
      "--tau",
      "14y",
    ),
    "2353\n",
  );
});

test("the crate packages, and its library builds without the command line's dependencies", () => {
  // It is built and never run.
  const quickly = ["--config", "profile.dev.opt-level=0"];
  sh(repository, "cargo", "package", "--locked", "--no-default-features", ...TARGET, ...quickly);
  const crates = sh(
    repository,
    "cargo",
    "tree",
    "--locked",
    "--no-default-features",
    "--edges",
    "normal",
  );
  assert.doesNotMatch(crates, /clap|indicatif|parquet|calamine|wasm-bindgen/);
});
