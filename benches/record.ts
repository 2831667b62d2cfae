/** Keeps the latest results in `results.jsonl`, and writes the figures of the docs and the README from them. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DIST } from "../scripts/lib/bundle.ts";
import { root, runPackage } from "../scripts/lib/shell.ts";
import { sizes } from "../scripts/lib/sizes.ts";
import { headlines, matching, rangeOf, SECTIONS, type Section } from "./figures.ts";
import type { Row } from "./measure.ts";

export const HEADING = "| Measure | Times | Result | Target |\n|---|---|---|---|";

/** A bar for each race against a peer, on a log scale, with a tick at its target. */
function chart(rows: Row[]): string {
  const races = rows.filter(({ what }) => /(kdbush|peer) \/ Perdure/.test(what));
  const left = 340;
  const decade = 120;
  const pitch = 22;
  const width = left + 3 * decade + 40;
  const height = pitch * races.length + 56;
  const x = (value: number) => (left + decade * Math.log10(Math.max(1, value))).toFixed(1);
  const grid = [1, 10, 100, 1000].map(
    (value) =>
      `<path d="M${x(value)} 32V${height - 22}" stroke="#dde2e9"/><text x="${x(value)}" y="${height - 7}" text-anchor="middle">${value}×</text>`,
  );
  const bars = races.map(({ what, value, target }, at) => {
    const y = 34 + pitch * at;
    const isNative = what.includes("natively");
    const goal = target && "atLeast" in target ? target.atLeast : 1;
    return `<text x="${left - 8}" y="${y + 12}" text-anchor="end">${what.replace(/:.*/, "").replaceAll("`", "")}</text>
<path d="M${left} ${y + 8}H${x(value)}" stroke="${isNative ? "#3cb8ae" : "#1f6fc2"}" stroke-width="14"/><path d="M${x(goal)} ${y - 1}v18" stroke="#1b2330" stroke-width="2"/>
<text x="${Number(x(Math.max(value, goal))) + 6}" y="${y + 12}">${Number(value.toPrecision(2))}×</text>`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="system-ui, sans-serif" font-size="12" fill="#1b2330">
<rect width="100%" height="100%" fill="#fff"/>
<text x="10" y="18" font-weight="bold">Times faster than kdbush (blue) and than the fastest peer (green). Ticks are targets.</text>
${[...grid, ...bars].join("\n")}
</svg>
`;
}

/** A row, with the group that gave it and where that ran. */
export interface Result extends Row {
  group: string;
  machine: string;
}

const RESULTS = join(root, "benches/results.jsonl");

const table = (heads: string[], lines: (string | number)[][]) =>
  [heads, heads.map(() => "---"), ...lines].map((cells) => `| ${cells.join(" | ")} |`).join("\n");

function section({ title, unit, figures }: Section, rows: Row[]): string {
  const lines = Object.entries(figures).map(([name, pattern]) => {
    const own = matching(rows, pattern);
    if (own.length === 0) return [name, "not measured"];
    return [name, `${rangeOf(own)}${own[0].result.replace(/^[\d,.]+×?/, "")}`];
  });
  return `## ${title}\n\n${table(["What", unit], lines)}`;
}

function page(results: Result[]): string {
  const machines = new Set(results.map(({ machine }) => machine));
  const missed = results
    .filter(({ isMet }) => !isMet)
    .map(({ what, result, verdict }) => [what, result, verdict.replace(/,.*/, "")]);
  return `# Benchmarks

\`npm run bench -- record\` writes this page from \`benches/results.jsonl\`, which has every row with
its times. A range covers several workloads. [Performance](performance.md) has the method.

Measured on ${[...machines].join("; and on ")}.

${SECTIONS.map((own) => section(own, results)).join("\n\n")}

## Targets that are missed

${missed.length > 0 ? table(["Measure", "Result", "Target"], missed) : "None."}
`;
}

/** Rewrites what stands between `<!-- name -->` and `<!-- end -->` in a file. */
function fillIn(file: string, name: string, text: string): void {
  const path = join(root, file);
  const part = new RegExp(`(?<=<!-- ${name} -->\\n)[\\s\\S]*?(?=<!-- end -->)`);
  writeFileSync(
    path,
    readFileSync(path, "utf8").replace(part, () => `\n${text}\n\n`),
  );
}

/** The groups that have no `fresh` results keep those that they had. */
export function record(groups: string[], fresh: Result[]): void {
  const lines = readFileSync(RESULTS, "utf8").trim().split("\n");
  const known = lines.map((line): Result => JSON.parse(line));
  const results = groups.flatMap((name) => {
    const [own, old] = [fresh, known].map((all) => all.filter(({ group }) => group === name));
    return own.length > 0 ? own : old;
  });
  writeFileSync(RESULTS, results.map((result) => `${JSON.stringify(result)}\n`).join(""));
  writeFileSync(join(root, "docs/benchmarks.md"), page(results));
  writeFileSync(join(root, "docs/performance.svg"), chart(results));
  fillIn("README.md", "figures", headlines(results).join("\n"));
}

export function recordDownloads(): void {
  const lines = sizes(DIST).map(({ what, kilobytes, limit }) => [
    `${what[0].toUpperCase()}${what.slice(1)}`,
    Math.round(kilobytes),
    limit ?? "",
  ]);
  fillIn("docs/performance.md", "downloads", table(["What", "KB gzipped", "Limit"], lines));
}

export function formatDocs(): void {
  const files = ["README.md", "docs/benchmarks.md", "docs/performance.md"];
  const paths = files.map((file) => join(root, file));
  runPackage("@biomejs/biome/bin/biome", ["format", "--write", ...paths]);
}
