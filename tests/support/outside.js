// Folders outside the checkout, in which the package is used as it is installed.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { after } from "node:test";
import { root } from "../../scripts/lib/shell.ts";

/** What npm tells the scripts that it runs would send a nested npm back to the checkout. */
export const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(package|lifecycle|config_(local_prefix|loglevel))|NODE_TEST)/.test(name),
  ),
);

export function sh(cwd, program, ...args) {
  try {
    return execFileSync(program, args, {
      cwd,
      env,
      encoding: "utf8",
      stdio: "pipe",
      maxBuffer: 1e8,
    });
  } catch (error) {
    throw new Error(`${program} ${args.join(" ")}\n${error.stdout}${error.stderr}`);
  }
}

/** A new folder, with a copy of one from the checkout less what is built there. */
export function outside(source) {
  const folder = mkdtempSync(join(tmpdir(), "perdure-"));
  after(() => rmSync(folder, { recursive: true, force: true }));
  const filter = (path) =>
    !["node_modules", "target", "dist", "build", ".git"].includes(basename(path));
  if (source) cpSync(join(root, source), folder, { recursive: true, filter });
  return folder;
}

export const QUIETLY = ["--no-audit", "--no-fund", "--prefer-offline"];
