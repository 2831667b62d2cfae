/** Step 4: which triangle goes first as tau rises? */
import { html } from "lit-html";
import { type Dot, dot } from "../../app/link.ts";
import { named, nameOf, namesOf, results } from "../engine.ts";
import { edgeKey, edges } from "../kit/edges.ts";
import { type Exercise, exercise } from "../kit/exercise.ts";
import { figure, options, reading, slider } from "../kit/figure.ts";
import { lives } from "../kit/lives.ts";
import { plane, shape } from "../kit/plane.ts";
import { counted } from "../words.ts";

/** The triangle with the shortest life in it is not the first to go. */
const DOTS: Dot[] = [
  dot(14, 16, 3, 9),
  dot(32, 42, 0, 17),
  dot(44, 14, 1, 15),
  dot(64, 42, 4, 20),
  dot(80, 16, 12, 20),
];
const RADIUS = 38;

export const EXERCISE: Exercise = {
  task: "Read the bars, and pick the triangle that goes first.",
  answer: "CDE, which lasts from 12 to 15. ABC has the shortest life in it, but lasts 6.",
};

export function predict(): void {
  const all = results(DOTS, { radius: RADIUS, tau: 0 });
  const choices = namesOf(all).map((name) => ({ key: name, text: name }));
  const weakest = all[all.length - 1];
  figure(
    "predict",
    { guess: "", tau: 0, isRevealed: false },
    ({ guess, tau, isRevealed }, update) => {
      const query = { radius: RADIUS, tau };
      const left = results(DOTS, query);
      const chosen = named(all, guess);
      const drawing = [
        edges(DOTS, query),
        left.map(({ members }) => shape(DOTS, members, nameOf(members) === guess ? "strong" : "")),
      ];
      const className = (row: number) =>
        !chosen ? "" : chosen.members.includes(row) ? "on" : "faint";
      const check = () => {
        if (!chosen) return { isRight: false, why: "Pick a triangle first." };
        update({ isRevealed: true });
        return {
          isRight: chosen === weakest,
          why: `${guess} lasts ${chosen.durability}${chosen === weakest ? ", the least" : ", and another lasts less"}. What counts is not the shortest life but the overlap: the earliest end, less the latest start. Now raise τ and watch.`,
        };
      };
      return html`<div class="pair">${plane(DOTS, drawing)}${lives(DOTS, { className, common: isRevealed ? chosen : undefined })}</div>
      ${edgeKey()}
      ${slider("τ", tau, { max: 12, isDisabled: !isRevealed }, (tau) => update({ tau }))}
      ${reading(html`At τ = ${tau}: <b>${counted(left.length, "triangle")}</b>${left.length > 0 ? ` (${namesOf(left).join(", ")})` : ""}.`)}
      ${options("First to go", choices, guess, (guess) => update({ guess }))}
      ${exercise(EXERCISE, check)}`;
    },
  );
}
