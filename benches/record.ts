/** Puts the latest results of every group into `docs/performance.md`, with their chart. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DIST } from "../scripts/lib/bundle.ts";
import { root, runPackage } from "../scripts/lib/shell.ts";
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

export function record(machine: string, rows: Row[]): void {
  const path = join(root, "docs/performance.md");
  const downloads = sizes(DIST).map(
    ({ what, kilobytes, limit }) =>
      `| ${what[0].toUpperCase()}${what.slice(1)} | ${Math.round(kilobytes)} | ${limit ?? ""} |`,
  );
  const parts = {
    results: [`Measured on ${machine}.\n`, HEADING, ...rows.map(({ text }) => text)],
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
  runPackage("@biomejs/biome/bin/biome", ["format", "--write", path]);
  writeFileSync(join(root, "docs/performance.svg"), chart(rows));
}
