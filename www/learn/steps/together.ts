/** Step 3: lifespans, their common part, tau and the anchor. */
import { html } from "lit-html";
import { type Dot, dot, letter } from "../../app/link.ts";
import { results } from "../engine.ts";
import { edgeKey, edges } from "../kit/edges.ts";
import { type Exercise, exercise } from "../kit/exercise.ts";
import { figure, reading, slider } from "../kit/figure.ts";
import { lives } from "../kit/lives.ts";
import { plane, shape } from "../kit/plane.ts";
import { listed } from "../words.ts";

const DOTS: Dot[] = [dot(28, 12, 1, 14), dot(50, 46, 3, 19), dot(72, 12, 6, 17)];
const RADIUS = 45;

export const EXERCISE: Exercise = {
  task: "Drag the ends of the bars until B is the anchor, and the three are together for exactly 5.",
  answer: "Drag the start of B to 9. It then starts last, and A still ends first, at 14.",
};

export function together(): void {
  figure("together", { dots: DOTS, tau: 5 }, ({ dots, tau }, update) => {
    const [trio] = results(dots, { radius: RADIUS, tau: 0 });
    const passes = results(dots, { radius: RADIUS, tau }).length > 0;
    const anchor = trio && letter(trio.members[0]);
    const tied = dots.flatMap(({ start }, row) => (start === trio?.start ? letter(row) : []));
    const tie =
      tied.length > 1 ? ` ${listed(tied)} start together, so ${anchor} is the anchor.` : "";
    const words = trio
      ? html`All three are alive from ${trio.start} to ${trio.end}. That is <b>${trio.durability}</b>, so the triangle <b>${passes ? "is kept" : "is dropped"}</b>.${tie}`
      : html`The three are never alive at once, so the triangle <b>is dropped</b>.`;
    const className = (row: number) => (row === trio?.members[0] ? "anchor" : "");
    const drawing = [edges(dots, { radius: RADIUS, tau }), passes ? shape(dots, trio.members) : []];
    return html`<div class="pair wide-lanes">${plane(dots, drawing, { className })}
      ${lives(dots, { common: trio, className, note: className, onChange: (dots) => update({ dots }) })}</div>
      ${edgeKey()}
      ${slider("τ", tau, { max: 20 }, (tau) => update({ tau }))}
      ${reading(words)}
      ${exercise(EXERCISE, () => ({
        isRight: anchor === "B" && trio.durability === 5,
        why: trio
          ? `The anchor is ${anchor}, and they are together for ${trio.durability}.`
          : "They are never together.",
      }))}`;
  });
}
