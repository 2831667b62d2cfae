/** Step 9: pairs that are scored by their witnesses. */
import { html } from "lit-html";
import type { Pattern } from "../../api/types.ts";
import { type Dot, dot } from "../../app/link.ts";
import { ask, named, results } from "../engine.ts";
import { edges } from "../kit/edges.ts";
import { type Exercise, exercise } from "../kit/exercise.ts";
import { figure, options, reading } from "../kit/figure.ts";
import { lives } from "../kit/lives.ts";
import { plane, shape } from "../kit/plane.ts";
import { listed } from "../words.ts";
import { type Choice, ruleOf } from "./shapes.ts";

export const FRIENDS: Dot[] = [
  dot(26, 28, 0, 20),
  dot(74, 28, 0, 20),
  dot(34, 47, 0, 10),
  dot(66, 47, 10, 20),
  dot(50, 8, 4, 16),
];
const FRIENDS_RADIUS = 48;
export const NAMES = "PQXYZ";
const SCORES: Choice[] = [
  { key: "sum", text: "Sum", rule: "Every witness’s time is added up, overlaps and all" },
  { key: "union", text: "Union", rule: "Time with any witness counts once" },
  {
    key: "union-greedy:2",
    text: "Greedy two",
    rule: "Take the longest witness, then the one that adds most",
  },
  { key: "union:2", text: "Best two", rule: "Take the two witnesses that cover most" },
];

export const EXERCISE: Exercise = {
  task: "Drag the ends of Z until the greedy two lose to the best two by exactly 2.",
  answer: "Let Z run from 2 to 18. Greedy takes Z and one more, for 18, where X and Y cover 20.",
};

/** A score needs a tau above 0, and this one lets every whole score through. */
const scoring = (pattern: Pattern) => ({ pattern, radius: FRIENDS_RADIUS, tau: 0.5 });

/** The score of P and Q, which are the first two rows. */
export const scoreOf = (dots: Dot[], pattern: Pattern): number =>
  named(results(dots, scoring(pattern)), "AB")?.durability ?? 0;

export function witnesses(): void {
  figure("witnesses", { dots: FRIENDS, pattern: SCORES[0].key }, ({ dots, pattern }, update) => {
    const score = (pattern: Pattern) => scoreOf(dots, pattern);
    const used = ask(dots, (graph) =>
      [...graph.witnesses(scoring(pattern), 0, 1)].map(({ members }) => members[2]),
    );
    const className = (row: number) => (row < 2 ? "" : used.includes(row) ? "on" : "faint");
    const greedy = score("union-greedy:2");
    const best = score("union:2");
    const name = (row: number) => NAMES[row];
    const drawing = [
      edges(dots, { radius: FRIENDS_RADIUS, tau: 0 }),
      used.map((row) => shape(dots, [0, 1, row])),
    ];
    return html`<div class="pair even">${plane(dots, drawing, { className, name })}
      ${lives(dots, { className, name, isFixed: (row) => row < 2, onChange: (dots) => update({ dots }) })}</div>
      ${options("Score", SCORES, pattern, (pattern) => update({ pattern }))}
      ${reading(html`${ruleOf(SCORES, pattern)}. P and Q score <b>${score(pattern)}</b>, from ${listed(used.map(name).sort())}.`)}
      ${exercise(EXERCISE, () => ({ isRight: best - greedy === 2, why: `The greedy two score ${greedy}, and the best two ${best}.` }))}`;
  });
}
