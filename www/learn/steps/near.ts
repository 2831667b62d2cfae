/** Step 2: points, a radius, and edges. */
import { html } from "lit-html";
import { type Dot, dot } from "../../app/link.ts";
import { results } from "../engine.ts";
import { type Exercise, exercise } from "../kit/exercise.ts";
import { figure, reading, slider } from "../kit/figure.ts";
import { disc, plane, shape } from "../kit/plane.ts";
import { counted } from "../words.ts";

const DOTS: Dot[] = [
  dot(30, 28, 0, 1),
  dot(46, 40, 0, 1),
  dot(48, 18, 0, 1),
  dot(70, 16, 0, 1),
  dot(86, 42, 0, 1),
];

export const EXERCISE: Exercise = {
  task: "Drag the points until the graph has exactly four edges and no triangle.",
  answer: "A chain of five will do: drag A up until it leaves C, and E down until it reaches D.",
};

export function near(): void {
  figure("near", { dots: DOTS, radius: 24, held: 0 }, ({ dots, radius, held }, update) => {
    const [edges, triangles] = (["edge", "triangle"] as const).map((pattern) =>
      results(dots, { pattern, radius, tau: 0 }),
    );
    const found = `${counted(edges.length, "edge")} and ${counted(triangles.length, "triangle")}`;
    const drawing = [
      disc(dots[held], radius),
      edges.map(({ members }) => shape(dots, members, "edge")),
      triangles.map(({ members }) => shape(dots, members)),
    ];
    return html`${plane(dots, drawing, {
      className: (row) => (row === held ? "on" : ""),
      radius,
      onPick: (held) => update({ held }),
      onMove: (moved) =>
        update({ dots: moved, held: moved.findIndex((other, row) => other !== dots[row]) }),
    })}
      ${slider("Radius r", radius, { min: 5, max: 60 }, (radius) => update({ radius }))}
      ${reading(html`This proximity graph has <b>${found}</b>.`)}
      ${exercise(EXERCISE, () => ({ isRight: edges.length === 4 && triangles.length === 0, why: `It has ${found}.` }))}`;
  });
}
