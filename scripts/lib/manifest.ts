/** The custom-elements manifest, read from the element's declarations and its style. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as ast from "typescript/ast";
import { API } from "typescript/sync";
import { ATTRIBUTES } from "../../www/element/host/attributes.ts";
import { root } from "./shell.ts";

interface Member {
  name: string;
  description?: string;
  type: { text: string };
  isMethod: boolean;
}

/** The public members that an interface or a class itself declares, in a file of declarations. */
function membersOf(compiler: API, file: string, name: string): Member[] {
  const { statements } = compiler.createSourceFileFromFile(file).sourceFile;
  const types = statements.filter(
    (node) => ast.isInterfaceDeclaration(node) || ast.isClassDeclaration(node),
  );
  const members = types.find((type) => type.name?.text === name)?.members ?? [];
  return [...members].flatMap((member) => {
    const isMethod = ast.isMethodDeclaration(member);
    const isField =
      ast.isPropertySignatureDeclaration(member) || ast.isGetAccessorDeclaration(member);
    if (!isMethod && !isField) return [];
    return {
      name: member.name.getText(),
      description: ast.getTextOfJSDocComment(member.jsDoc?.[0].comment)?.replaceAll(/\s+/g, " "),
      type: { text: member.type?.getText().replaceAll(/\s+/g, " ") ?? "" },
      isMethod,
    };
  });
}

export function writeManifest(dist: string): void {
  const read = (folder: string, ...names: string[]) =>
    names.map((name) => readFileSync(join(folder, name), "utf8")).join("\n");
  const compiler = new API();
  const declared = (file: string, name: string) =>
    membersOf(compiler, join(dist, `types/element/${file}.d.ts`), name);
  const members = [
    ...declared("host/attributes", "ViewProperties"),
    ...declared("session/view-state", "ViewState"),
    ...declared("host/view", "PerdureView"),
  ]
    .filter(({ name }) => !name.endsWith("Callback"))
    // A method with overloads is one member.
    .filter(({ name }, at, all) => name !== all[at - 1]?.name);
  const events = declared("session/events", "ViewDetails");
  compiler.close();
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
    events: events.map(({ name, description, type }) => ({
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
