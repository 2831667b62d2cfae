/** The custom-elements manifest, read from the element's declarations and its style. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ATTRIBUTES } from "../../www/element/host/attributes.ts";
import { root } from "./shell.ts";

interface Member {
  name: string;
  description?: string;
  type: { text: string };
}

/** The members of an interface or a class, as the compiler writes them: indented by four. */
function membersOf(declarations: string, name: string): (Member & { isMethod: boolean })[] {
  const body =
    new RegExp(`(?:interface|class) ${name}\\b.*\\n([\\s\\S]*?)\\n}`).exec(declarations)?.[1] ?? "";
  const found = body.matchAll(
    /^(?: {4}\/\*\*((?:(?!\*\/)[\s\S])*)\*\/\n)? {4}(get )?(\w+)\??(: |\()((?:.|\n(?= {5}| {4}}))*);$/gm,
  );
  return Array.from(found, ([, comment, getter, name, mark, type]) => ({
    name,
    description: comment?.replaceAll(/\s*\n\s*\*?/g, "").trim(),
    type: {
      text: (mark === "(" ? (getter ? type.slice(3) : `(${type}`) : type).replaceAll(/\s+/g, " "),
    },
    isMethod: mark === "(" && !getter,
  }));
}

export function writeManifest(dist: string): void {
  const read = (folder: string, ...names: string[]) =>
    names.map((name) => readFileSync(join(folder, name), "utf8")).join("\n");
  const types = read(
    join(dist, "types/element"),
    "session/view-state.d.ts",
    "host/attributes.d.ts",
    "session/events.d.ts",
    "host/view.d.ts",
  );
  const members = ["ViewProperties", "ViewState", "PerdureView"]
    .flatMap((name) => membersOf(types, name))
    .filter(({ name }) => !/Callback$|EventListener$|^constructor$/.test(name));
  const attribute = ({ name, description, type }: Member) => {
    const known = ATTRIBUTES[name as keyof typeof ATTRIBUTES];
    return known ? [{ name: known.name, fieldName: name, description, type }] : [];
  };
  const named = (text: string, pattern: RegExp) =>
    [...new Set(Array.from(text.matchAll(pattern), (found) => found[1]))]
      .sort()
      .map((name) => ({ name }));
  const panels = join(root, "www/element/panels");
  const templates = read(panels, ...readdirSync(panels).filter((name) => name.endsWith(".ts")));
  const declaration = {
    kind: "class",
    name: "PerdureView",
    customElement: true,
    tagName: "perdure-view",
    description: "Draws the groups of points that stayed close to each other for a long time.",
    attributes: members.flatMap(attribute),
    members: members.map(({ isMethod, type, ...member }) =>
      isMethod ? { kind: "method", ...member } : { kind: "field", type, ...member },
    ),
    events: membersOf(types, "ViewDetails").map(({ name, description, type }) => ({
      name,
      description,
      type: { text: `CustomEvent<${type.text}>` },
    })),
    slots: [{ name: "export", description: "More items for the export menu." }],
    cssParts: named(templates, / part="([\w-]+)"/g),
    cssProperties: named(
      read(join(root, "www"), "render/palette.css", "element/panels/frame.css"),
      /var\(\s*(--perdure-[\w-]+)/g,
    ),
  };
  const reference = { name: "PerdureView", module: "dist/element.js" };
  const exports = [
    { kind: "js", name: "PerdureView", declaration: reference },
    { kind: "custom-element-definition", name: "perdure-view", declaration: reference },
  ];
  const modules = [
    { kind: "javascript-module", path: "dist/element.js", declarations: [declaration], exports },
  ];
  writeFileSync(
    join(dist, "custom-elements.json"),
    `${JSON.stringify({ schemaVersion: "2.1.0", modules }, null, 2)}\n`,
  );
}
