/** Writes the latest results of every group to `docs/benchmarks.md`, and the headline ones to `docs/performance.md`. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DIST } from "../scripts/lib/bundle.ts";
import { fail, root, runPackage } from "../scripts/lib/shell.ts";
import { sizes } from "../scripts/lib/sizes.ts";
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

/** The rows that a user cares about: how each one's `what` begins, and what to call it. */
const HEADLINES: Record<string, string> = {
  "Count `uniform` (1,000,000): kdbush": "Count a million points of even density, against kdbush",
  "Count `towns` (1,000,000): kdbush": "Count a million points in clusters, against kdbush",
  "Count `station` (20,000): kdbush": "Count 20,000 points at one busy place, against kdbush",
  "List `towns` (1,000,000): kdbush": "List a million points in clusters, against kdbush",
  "Count `towns` (1,000,000) natively: fastest": "Count them natively, against the fastest peer",
  "Count `embedding` (50,000): SciPy": "Count 50,000 points of 64 dimensions, against SciPy",
  "`towns`: list afresh / τ 6000": "A step of τ, against listing afresh",
  "`towns`: list afresh / ε": "A step of ε, against listing afresh",
  "`towns`: list afresh / radius": "A step of the radius, against listing afresh",
  "`crowd` (20,000), count: ε = 0": "Count a crowd at ε = 0.5, against ε = 0",
  "Count `traffic`": "Count a million fixes of passing traffic, against flatbush",
  "Count `herds`": "Count a million fixes of herds, against flatbush",
  "Read 1,000,000 rows of places": "Read a million places and dates natively, against pandas",
};

function fullPage(machine: string, rows: Row[]): string {
  const misses = rows.filter(({ isMet }) => !isMet).length;
  const item = ({ what, detail, result, verdict }: Row) =>
    `- ${what}\n  - **${result}** (${detail})${verdict && `; target ${verdict}`}`;
  return `# All results

\`npm run bench -- record\` writes this page. [Performance](performance.md) has the method.

Measured on ${machine}.
Of these ${rows.length} rows, ${misses} miss a target.

${rows.map(item).join("\n")}
`;
}

export function record(machine: string, rows: Row[]): void {
  const path = join(root, "docs/performance.md");
  const headlines = Object.entries(HEADLINES).map(([start, name]) => {
    const row = rows.find(({ what }) => what.startsWith(start)) ?? fail(`no row is ${start}`);
    return `| ${name} | ${row.result} |`;
  });
  const downloads = sizes(DIST).map(
    ({ what, kilobytes, limit }) =>
      `| ${what[0].toUpperCase()}${what.slice(1)} | ${Math.round(kilobytes)} | ${limit ?? ""} |`,
  );
  const parts = {
    results: [
      "| Triangles, in WebAssembly unless stated | Times faster |\n|---|---|",
      ...headlines,
    ],
    downloads: ["| What | KB gzipped | Limit |\n|---|---|---|", ...downloads],
  };
  let text = readFileSync(path, "utf8");
  for (const [name, lines] of Object.entries(parts)) {
    text = text.replace(
      new RegExp(`(?<=<!-- ${name} -->\\n)[\\s\\S]*?(?=<!-- end -->)`),
      () => `\n${lines.join("\n")}\n\n`,
    );
  }
  writeFileSync(path, text);
  writeFileSync(join(root, "docs/benchmarks.md"), fullPage(machine, rows));
  runPackage("@biomejs/biome/bin/biome", ["format", "--write", path]);
  writeFileSync(join(root, "docs/performance.svg"), chart(rows));
}
