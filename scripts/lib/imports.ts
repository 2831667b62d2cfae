/** Which source files import which, in TypeScript and in Rust. Paths are from the project's root. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

/** For each file, the files that it imports. */
export type Imports = Map<string, Set<string>>;

function filesIn(root: string, folder: string, ending: string): string[] {
  const names = readdirSync(join(root, folder), { recursive: true, encoding: "utf8" });
  const found = names.filter((name) => name.endsWith(ending));
  return found.map((name) => posix.join(folder, name.replaceAll("\\", "/"))).sort();
}

/** Type-only and dynamic imports count too. */
export function typeScriptImports(root: string, folder: string): Imports {
  const imports: Imports = new Map();
  for (const file of filesIn(root, folder, ".ts")) {
    const text = readFileSync(join(root, file), "utf8");
    const found = text.matchAll(/\b(?:from|import)\s*\(?\s*"(\.[^"]*\.ts)"/g);
    imports.set(file, new Set(Array.from(found, ([, path]) => posix.join(file, "..", path))));
  }
  return imports;
}

/** `a::{b, c::{d, e}}` as `a::b`, `a::c::d` and `a::c::e`. */
function expand(tree: string): string[] {
  let flat = tree.replaceAll(/ as \w+|\s/g, "");
  const innermost = /([\w:]*)\{([^{}]*)\}/;
  while (innermost.test(flat)) {
    flat = flat.replace(innermost, (_, prefix: string, list: string) =>
      list
        .split(",")
        .filter(Boolean)
        .map((item) => prefix + item)
        .join(),
    );
  }
  return flat.split(",").filter(Boolean);
}

interface RustFile {
  /** The paths that it uses. One that it only passes on with `pub use` is not among them. */
  used: string[];
  /** The paths in all its `use` lines. */
  named: string[];
}

function readRust(path: string): RustFile {
  const code = readFileSync(path, "utf8")
    .replaceAll(/'(?:\\.|[^'\\])'|r#"[\s\S]*?"#|"(?:\\[\s\S]|[^"\\])*"|\/\/.*/g, "")
    // An inline module's `super` is the file itself, and tests may use anything.
    .replaceAll(/^(?:#\[.*\n)*(?:pub )?mod \w+ \{\n[\s\S]*?^\}/gm, (module) =>
      module.includes("cfg(test)") ? "" : module.replaceAll("super::", "self::"),
    );
  const file: RustFile = { used: [], named: [] };
  const rest = code.replaceAll(/(pub(?:\(\w+\))? )?\buse ([^;]+);/g, (_, isPublic, tree) => {
    file.named.push(...expand(tree));
    if (!isPublic) file.used.push(...expand(tree));
    return "";
  });
  file.used.push(...(rest.match(/\b\w+(?:::\w+)+/g) ?? []));
  return file;
}

/** Paths are followed through re-exports, to the file that defines each item. */
export function rustImports(root: string, folder: string): Imports {
  const crate = `${folder}/lib.rs`;
  const names = filesIn(root, folder, ".rs").filter((name) => !/\/(tests|bin)\b/.test(name));
  const files = new Map(names.map((name) => [name, readRust(join(root, name))]));
  const homeOf = (file: string) =>
    file === crate ? folder : file.replace(/(\/mod|\/main)?\.rs$/, "");
  const moduleAt = (home: string) =>
    home === folder
      ? crate
      : [`${home}.rs`, `${home}/mod.rs`].find((name) => existsSync(join(root, name)));

  // The command line is a crate of its own.
  const crateOf = (file: string) =>
    file.startsWith(`${folder}/cli/`) ? `${folder}/cli/main.rs` : crate;
  const follow = (from: string, path: string): string => {
    let file = from;
    const segments = path.split("::");
    for (const [at, segment] of segments.entries()) {
      if (segment === "self") continue;
      const home = segment === "super" ? posix.dirname(homeOf(file)) : `${homeOf(file)}/${segment}`;
      const next = segment === "crate" ? crateOf(from) : moduleAt(home);
      if (next) {
        file = next;
        continue;
      }
      const isOrigin = (other: string) =>
        other.endsWith(`::${segment}`) && other !== `self::${segment}`;
      const origin = files.get(file)?.named.find(isOrigin);
      return origin ? follow(file, [origin, ...segments.slice(at + 1)].join("::")) : file;
    }
    return file;
  };

  const imports: Imports = new Map();
  for (const [file, { used }] of files) {
    const targets = new Set(used.map((path) => follow(file, path)));
    targets.delete(file);
    imports.set(file, targets);
  }
  return imports;
}
