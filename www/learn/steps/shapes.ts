/** Step 9: cliques, paths, stars and cycles. */
import { html } from "lit-html";
import type { Pattern } from "../../api/types.ts";
import { type Dot, dot } from "../../app/link.ts";
import { counted, nameOf, results } from "../engine.ts";
import { edges } from "../kit/edges.ts";
import { figure, options, reading } from "../kit/figure.ts";
import { plane, shape } from "../kit/plane.ts";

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

export function shapes(): void {
  figure(
    "shapes",
    { dots: DOTS, pattern: SHAPES[0].key, at: 0 },
    ({ dots, pattern, at }, update) => {
      const found = results(dots, { pattern, radius: RADIUS, tau: 0 });
      const one = found[at % found.length];
      const noun = pattern.split(":")[0];
      const drawing = [
        edges(dots, { radius: RADIUS, tau: 0 }),
        one && shape(dots, one.members, "strong", pattern),
      ];
      return html`${plane(dots, drawing, { className: (row) => (one?.members.includes(row) ? "on" : ""), onMove: (dots) => update({ dots }) })}
      <div class="options">${options("Shape", SHAPES, pattern, (pattern) => update({ pattern, at: 0 }))}
        <button type="button" aria-disabled=${found.length < 2} @click=${() => update({ at: at + 1 })}>Show another</button></div>
      ${reading(html`In a ${noun}, ${ruleOf(SHAPES, pattern)}. This graph has <b>${counted(found.length, noun)}</b> of four${one ? `; shown is ${nameOf(one.members)}` : ""}.`)}`;
    },
  );
}
