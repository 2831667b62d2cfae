/** Step 9: cliques, paths, stars and cycles; and pairs that are scored by their witnesses. */
import { html } from "lit-html";
import type { Pattern } from "../../api/types.ts";
import { type Dot, dot } from "../../app/link.ts";
import { ask, counted, nameOf, results } from "../engine.ts";
import { exercise, figure, options, reading } from "../kit/figure.ts";
import { lives } from "../kit/lives.ts";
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
interface Choice {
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

const ruleOf = (choices: Choice[], pattern: Pattern) =>
  choices.find(({ key }) => key === pattern)?.rule;

export function shapes(): void {
  figure(
    "shapes",
    { dots: DOTS, pattern: SHAPES[0].key, at: 0 },
    ({ dots, pattern, at }, update) => {
      const edges = results(dots, { pattern: "edge", radius: RADIUS, tau: 0 });
      const found = results(dots, { pattern, radius: RADIUS, tau: 0 });
      const one = found[at % found.length];
      const noun = pattern.split(":")[0];
      const drawing = [
        edges.map(({ members }) => shape(dots, members, "plain")),
        one && shape(dots, one.members, "strong", pattern),
      ];
      return html`${plane(dots, drawing, { look: (row) => (one?.members.includes(row) ? "on" : ""), onMove: (dots) => update({ dots }) })}
      <div class="options">${options("Four points as a", SHAPES, pattern, (pattern) => update({ pattern, at: 0 }))}
        <button type="button" aria-disabled=${found.length < 2} @click=${() => update({ at: at + 1 })}>Show another</button></div>
      ${reading(html`In a ${noun}, ${ruleOf(SHAPES, pattern)}. This graph has <b>${counted(found.length, noun)}</b> of four${one ? `; shown is ${nameOf(one.members)}` : ""}.`)}`;
    },
  );
}

const FRIENDS: Dot[] = [
  dot(0, 0, 0, 20),
  dot(0, 0, 0, 20),
  dot(0, 0, 0, 10),
  dot(0, 0, 10, 20),
  dot(0, 0, 4, 16),
];
const NAMES = "PQXYZ";
const SCORES: Choice[] = [
  { key: "sum", text: "Sum", rule: "Every witness's time is added up, overlaps and all" },
  { key: "union", text: "Union", rule: "Time with any witness counts once" },
  {
    key: "union-greedy:2",
    text: "Greedy two",
    rule: "Take the longest witness, then the one that adds most",
  },
  { key: "union:2", text: "Best two", rule: "Take the two witnesses that cover most" },
];

export function witnesses(): void {
  figure("witnesses", { dots: FRIENDS, pattern: SCORES[0].key }, ({ dots, pattern }, update) => {
    const query = (pattern: Pattern) => ({ pattern, radius: 1, tau: 0.5 });
    const score = (pattern: Pattern) =>
      results(dots, query(pattern)).find(({ members }) => nameOf(members) === "AB")?.durability ??
      0;
    const used = ask(dots, (graph) =>
      [...graph.witnesses(query(pattern), 0, 1)].map(({ members }) => members[2]),
    );
    const look = (row: number) => (row < 2 ? "" : used.includes(row) ? "on" : "faint");
    const greedy = score("union-greedy:2");
    const best = score("union:2");
    return html`${lives(dots, { look, name: (row) => NAMES[row], isFixed: (row) => row < 2, onChange: (dots) => update({ dots }) })}
      ${options("Score", SCORES, pattern, (pattern) => update({ pattern }))}
      ${reading(
        html`${ruleOf(SCORES, pattern)}: ${used
          .map((row) => NAMES[row])
          .sort()
          .join(", ")} give P and Q a score of <b>${score(pattern)}</b>.`,
      )}
      ${exercise("Drag the ends of Z until the greedy two lose to the best two by exactly 2.", () => ({ isRight: best - greedy === 2, why: `The greedy two score ${greedy}, and the best two ${best}.` }))}`;
  });
}
