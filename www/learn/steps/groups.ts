/** Step 11: whole groups, in place of the many triangles inside them. */
import { html } from "lit-html";
import type { Group } from "../../api/batch.ts";
import { type Dot, dot } from "../../app/link.ts";
import { counted, named, nameOf, namesOf, results } from "../engine.ts";
import { edgeKey, edges } from "../kit/edges.ts";
import { type Exercise, exercise, type Verdict } from "../kit/exercise.ts";
import { figure, options, reading } from "../kit/figure.ts";
import { lives } from "../kit/lives.ts";
import { hull, plane, shape } from "../kit/plane.ts";

/** Every three of A to D share the same time as all four, so none of those is a group. */
const DOTS: Dot[] = [
  dot(16, 32, 0, 17),
  dot(34, 48, 4, 20),
  dot(55, 38, 1, 17),
  dot(51, 12, 4, 19),
  dot(26, 9, 8, 14),
  dot(86, 22, 11, 20),
];
const QUERY = { radius: 44, tau: 4 };
/** The choice that shows no group, but every triangle. */
const TRIANGLES = "Triangles";

export const EXERCISE: Exercise = {
  task: "Drag the lifespans until ABCDE is still a group, but ABCD is not.",
  answer:
    "Stretch E from 4 to 17, or further. It can then join ABCD for the whole of that group’s time.",
};

function judge(found: Group[]): Verdict {
  const [four, five] = ["ABCD", "ABCDE"].map((name) => named(found, name));
  if (!five) return { isRight: false, why: `ABCDE no longer lasts ${QUERY.tau}.` };
  return four
    ? {
        isRight: false,
        why: `ABCD lasts from ${four.start} to ${four.end}, and E is there for only a part of that.`,
      }
    : {
        isRight: true,
        why: "E is there all the time that ABCD is, so the four say nothing that the five do not.",
      };
}

export function groups(): void {
  figure("groups", { dots: DOTS, choice: "ABCDE" }, ({ dots, choice }, update) => {
    const triangles = results(dots, QUERY);
    const found = results(dots, { ...QUERY, pattern: "group:3" });
    // The group that was chosen may have been dragged away.
    const chosen = choice === TRIANGLES ? undefined : (named(found, choice) ?? found.at(0));
    const key = chosen ? nameOf(chosen.members) : TRIANGLES;
    const isIn = (row: number) => chosen?.members.includes(row);
    const drawing = [
      chosen ? hull(chosen.members.map((row) => dots[row])) : [],
      edges(dots, QUERY),
      chosen ? [] : triangles.map(({ members }) => shape(dots, members)),
    ];
    const className = (row: number) => (isIn(row) ? "on" : "");
    const choices = [TRIANGLES, ...namesOf(found)].map((name) => ({ key: name, text: name }));
    const inside = triangles.filter(({ members }) => members.every(isIn)).length;
    return html`<div class="pair">${plane(dots, drawing, { className })}
        ${lives(dots, { className, common: chosen, onChange: (dots) => update({ dots }) })}</div>
      ${edgeKey()}
      ${options("Show", choices, key, (choice) => update({ choice }))}
      ${reading(html`At τ = ${QUERY.tau}: ${counted(triangles.length, "triangle")}, or <b>${counted(found.length, "group")}</b>.
        ${chosen && `${key} lasts from ${chosen.start} to ${chosen.end}, and holds ${inside} of the triangles.`}`)}
      ${exercise(EXERCISE, () => judge(found))}`;
  });
}
