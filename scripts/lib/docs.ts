/** The README and `docs/` as pages of the site. */
import * as fs from "node:fs";
import { basename, join } from "node:path";
import { marked } from "marked";
import { root } from "./shell.ts";

function page(markdown: string): string {
  const title = /^# (.*)/.exec(markdown)?.[1].replaceAll(/[`<>]/g, "");
  const anchor = (text: string) =>
    text
      .replaceAll(/<[^>]*>|[^\p{L}\d -]/gu, "")
      .toLowerCase()
      .replaceAll(" ", "-");
  const body = marked
    .parse(markdown, { async: false })
    .replaceAll(/(href|src)="(?:docs\/|\.\.\/)/g, '$1="')
    .replaceAll(
      /href="([\w-]+)\.md/g,
      (_, name) => `href="${name === "README" ? "index" : name}.html`,
    )
    .replaceAll(/<h2>(.*)<\/h2>/g, (_, text) => `<h2 id="${anchor(text)}">${text}</h2>`)
    .replaceAll(/<table>[\s\S]*?<\/table>/g, '<div class="scroller" tabindex="0">$&</div>')
    .replaceAll("<pre>", '<pre tabindex="0">');
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>${title}</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="../icon.svg"><link rel="stylesheet" href="../prose.css">
<header><a class="brand" href="../"><img src="../icon.svg" alt="" width="24" height="24">Perdure</a><p class="motto"></p>
<nav aria-label="More"><a href="../">Explore</a> <a href="../learn/">Learn</a> <a href="./">Docs</a></nav></header>
<main><article>${body}</article></main>`;
}

export function writeDocs(folder: string): void {
  fs.mkdirSync(folder, { recursive: true });
  const docs = fs.readdirSync(join(root, "docs")).map((name) => join("docs", name));
  for (const path of ["README.md", "ARCHITECTURE.md", ...docs]) {
    const name = basename(path).replace("README", "index");
    if (!name.endsWith(".md")) fs.copyFileSync(join(root, path), join(folder, name));
    else
      fs.writeFileSync(
        join(folder, name.replace(/md$/, "html")),
        page(fs.readFileSync(join(root, path), "utf8")),
      );
  }
}
