/** Step 9: cliques, paths, stars and cycles. */
import { html } from "lit-html";
import type { Group } from "../../api/batch.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { Pattern } from "../../api/types.ts";
import { type Dot, dot } from "../../app/link.ts";
import { nameOf, namesOf, results } from "../engine.ts";
import { edges } from "../kit/edges.ts";
import { figure, options, reading } from "../kit/figure.ts";
import { plane, shape } from "../kit/plane.ts";
import { counted } from "../words.ts";

const DOTS: Dot[] = [
  dot(14, 38, 0, 1),
  dot(32, 44, 0, 1),
  dot(16, 20, 0, 1),
  dot(34, 26, 0, 1),
  dot(58, 22, 0, 1),
  dot(74, 40, 0, 1),
  dot(80, 10, 0, 1),
];
const RADIUS = 29;
/** A button, and the words for what it chooses. */
export interface Choice {
  key: Pattern;
  text: string;
  rule: string;
}

const SHAPES: Choice[] = [
  { key: "clique:4", text: "Clique", rule: "every two are joined" },
  { key: "path:4", text: "Path", rule: "each is joined to the next" },
  { key: "star:4", text: "Star", rule: "one is joined to the other three" },
  { key: "cycle:4", text: "Cycle", rule: "each is joined to the next, and the last to the first" },
];

export const ruleOf = (choices: Choice[], pattern: Pattern) =>
  choices.find(({ key }) => key === pattern)?.rule;

const orders = (rows: number[]): number[][] =>
  rows.length === 0
    ? [[]]
    : rows.flatMap((row, at) => orders(rows.toSpliced(at, 1)).map((rest) => [row, ...rest]));

/** In how many ways some points make a shape, where two ways differ in the edges that they use. */
function waysOf(members: number[], pattern: Pattern, joined: string[]): number {
  const { lines } = patternInfo(pattern).figure;
  const edgesOf = (order: number[]) =>
    lines.flatMap((place, at) => (at % 2 ? nameOf([order[lines[at - 1]], order[place]]) : []));
  const fits = orders(members)
    .map(edgesOf)
    .filter((used) => used.every((edge) => joined.includes(edge)));
  return new Set(fits.map((used) => String(used.sort()))).size;
}

export function shapes(): void {
  figure(
    "shapes",
    { dots: DOTS, pattern: SHAPES[0].key, at: 0 },
    ({ dots, pattern, at }, update) => {
      const found = results(dots, { pattern, radius: RADIUS, tau: 0 });
      const one = found[at % found.length];
      const noun = pattern.split(":")[0];
      const joined = namesOf(results(dots, { pattern: "edge", radius: RADIUS, tau: 0 }));
      const ways = ({ members }: Group) => waysOf(members, pattern, joined);
      const allWays = found.reduce((sum, each) => sum + ways(each), 0);
      const tally = allWays > found.length ? `, or ${allWays} if every way counted` : "";
      const shown =
        one &&
        `${nameOf(one.members)} ${ways(one) > 1 ? `is a ${noun} in ${ways(one)} ways` : "is shown"}.`;
      const drawing = [
        edges(dots, { radius: RADIUS, tau: 0 }),
        one && shape(dots, one.members, "strong", pattern),
      ];
      return html`${plane(dots, drawing, { radius: RADIUS, className: (row) => (one?.members.includes(row) ? "on" : ""), onMove: (dots) => update({ dots }) })}
      <div class="options">${options("Shape", SHAPES, pattern, (pattern) => update({ pattern, at: 0 }))}
        <button type="button" aria-disabled=${found.length < 2} @click=${() => update({ at: at + 1 })}>Show another</button></div>
      ${reading(html`In a ${noun}, ${ruleOf(SHAPES, pattern)}. This graph has <b>${counted(found.length, noun)}</b> of four${tally}. ${shown}`)}`;
    },
  );
}
