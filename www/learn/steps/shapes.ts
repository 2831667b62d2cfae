/** Step 9: cliques, paths and stars; and pairs that are scored by their witnesses. */
import { html } from "lit-html";
import type { Pattern } from "../../api/types.ts";
import type { Dot } from "../../app/link.ts";
import { ask, counted, nameOf, results } from "../engine.ts";
import { exercise, figure, options, reading } from "../kit/figure.ts";
import { lives } from "../kit/lives.ts";
import { plane, shape } from "../kit/plane.ts";

const DOTS: Dot[] = [
  [14, 38, 0, 1],
  [32, 44, 0, 1],
  [16, 20, 0, 1],
  [34, 26, 0, 1],
  [58, 22, 0, 1],
  [74, 40, 0, 1],
  [80, 10, 0, 1],
];
const RADIUS = 29;
const SHAPES: [Pattern, string][] = [
  ["clique:4", "Clique"],
  ["path:4", "Path"],
  ["star:4", "Star"],
];
const RULES: Record<string, string> = {
  clique: "every two are joined",
  path: "each is joined to the next",
  star: "one is joined to the other three",
};

export function shapes(): void {
  figure(
    "shapes",
    { dots: DOTS, pattern: SHAPES[0][0], at: 0 },
    ({ dots, pattern, at }, update) => {
      const [edges, found] = ["edge" as const, pattern].map((pattern) =>
        results(dots, { pattern, radius: RADIUS, tau: 0 }),
      );
      const [one, noun] = [found[at % found.length], pattern.split(":")[0]];
      const drawing = [
        edges.map(({ members }) => shape(dots, members, "plain")),
        one && shape(dots, one.members, "strong", pattern),
      ];
      return html`${plane(dots, drawing, { look: (row) => (one?.members.includes(row) ? "on" : ""), onMove: (dots) => update({ dots }) })}
      <div class="options">${options("Four points as a", SHAPES, pattern, (pattern) => update({ pattern, at: 0 }))}
        <button type="button" aria-disabled=${found.length < 2} @click=${() => update({ at: at + 1 })}>Show another</button></div>
      ${reading(html`In a ${noun}, ${RULES[noun]}. This graph has <b>${counted(found.length, noun)}</b> of four${one ? `; shown is ${nameOf(one.members)}` : ""}.`)}`;
    },
  );
}

const FRIENDS: Dot[] = [
  [0, 0, 0, 20],
  [0, 0, 0, 20],
  [0, 0, 0, 10],
  [0, 0, 10, 20],
  [0, 0, 4, 16],
];
const NAMES = "PQXYZ";
const SCORES: [Pattern, string][] = [
  ["sum", "Sum"],
  ["union", "Union"],
  ["union-greedy:2", "Greedy two"],
  ["union:2", "Best two"],
];
const HOW: Record<string, string> = {
  sum: "Every witness's time is added up, overlaps and all",
  union: "Time with any witness counts once",
  "union-greedy:2": "Take the longest witness, then the one that adds most",
  "union:2": "Take the two witnesses that cover most",
};

export function witnesses(): void {
  figure("witnesses", { dots: FRIENDS, pattern: SCORES[0][0] }, ({ dots, pattern }, update) => {
    const query = (pattern: Pattern) => ({ pattern, radius: 1, tau: 0.5 });
    const score = (pattern: Pattern) =>
      results(dots, query(pattern)).find(({ members }) => nameOf(members) === "AB")?.durability ??
      0;
    const used = ask(dots, (graph) =>
      [...graph.witnesses(query(pattern), 0, 1)].map(({ members }) => members[2]),
    );
    const look = (row: number) => (row < 2 ? "" : used.includes(row) ? "on" : "faint");
    const [greedy, best] = [score("union-greedy:2"), score("union:2")];
    return html`${lives(dots, { look, name: (row) => NAMES[row], isFixed: (row) => row < 2, onChange: (dots) => update({ dots }) })}
      ${options("Score", SCORES, pattern, (pattern) => update({ pattern }))}
      ${reading(
        html`${HOW[pattern]}: ${used
          .map((row) => NAMES[row])
          .sort()
          .join(", ")} give P and Q a score of <b>${score(pattern)}</b>.`,
      )}
      ${exercise("Drag the ends of Z until the greedy two lose to the best two by exactly 2.", () => [best - greedy === 2, `The greedy two score ${greedy}, and the best two ${best}.`])}`;
  });
}
