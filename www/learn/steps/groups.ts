/** Step 11: whole groups in place of their many triangles, and herds where there is no group. */
import { html, svg } from "lit-html";
import type { Group } from "../../api/batch.ts";
import { type Dot, dot } from "../../app/link.ts";
import { distance, named, nameOf, namesOf, results } from "../engine.ts";
import { edgeKey, edges } from "../kit/edges.ts";
import { type Exercise, exercise, type Verdict } from "../kit/exercise.ts";
import { figure, options, reading } from "../kit/figure.ts";
import { lives } from "../kit/lives.ts";
import { hull, plane, shape } from "../kit/plane.ts";
import { counted, listed, rounded } from "../words.ts";

/** Every three of A to D share the same time as all four, so none of those is a group. */
const HUDDLE: Dot[] = [
  dot(16, 32, 0, 17),
  dot(34, 48, 4, 20),
  dot(55, 38, 1, 17),
  dot(51, 12, 4, 19),
  dot(26, 9, 8, 14),
  dot(86, 22, 11, 20),
];
/** Each is near only the next. When C goes, the three behind it carry on. */
const COLUMN: Dot[] = [
  dot(9, 38, 2, 17),
  dot(25, 26, 2, 17),
  dot(43, 34, 2, 11),
  dot(58, 21, 2, 20),
  dot(76, 27, 2, 20),
  dot(91, 40, 2, 20),
];
const TAU = 4;
const SCENES = {
  huddle: { text: "A huddle", radius: 44, noun: "group" },
  column: { text: "A column", radius: 22, noun: "herd" },
} as const;
type Scene = keyof typeof SCENES;
/** The choice that shows no group, but every triangle. */
const TRIANGLES = "Triangles";

export const EXERCISE: Exercise = {
  task: "In the huddle, drag the ends of the bars until ABCDE is still a group, but ABCD is not.",
  answer:
    "Stretch E from 4 to 17, or further. It can then join ABCD for the whole of that group’s time.",
};

function judge(scene: Scene, found: Group[]): Verdict {
  if (scene !== "huddle") return { isRight: false, why: "Choose the huddle first." };
  const [four, five] = ["ABCD", "ABCDE"].map((name) => named(found, name));
  if (!five) return { isRight: false, why: `ABCDE no longer lasts ${TAU}.` };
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

/** A herd has no shape but that of its links, so a band follows those. */
function chain(dots: Dot[], { members }: Group, radius: number): unknown {
  const links = results(dots, { pattern: "edge", radius, tau: 0 }).filter((link) =>
    link.members.every((row) => members.includes(row)),
  );
  return svg`<g class="chain">${links.map((link) => shape(dots, link.members))}</g>`;
}

/** Why a part of the column is no clique. */
function stretch(dots: Dot[], { members }: Group): string {
  const ends = [Math.min(...members), Math.max(...members)];
  return `though ${listed(nameOf(ends))} are ${rounded(distance(dots[ends[0]], dots[ends[1]]))} apart`;
}

export function groups(): void {
  const first = { scene: "huddle" as Scene, huddle: HUDDLE, column: COLUMN, choice: "ABCDE" };
  figure("groups", first, (state, update) => {
    const { scene, choice } = state;
    const dots = state[scene];
    const { radius, noun } = SCENES[scene];
    const query = { radius, tau: TAU };
    const triangles = results(dots, query);
    const cliques = results(dots, { ...query, pattern: "group:3" });
    const isHerd = noun === "herd";
    const found = isHerd ? results(dots, { ...query, pattern: "herd:3" }) : cliques;
    // What was chosen may have been dragged away.
    const chosen = choice === TRIANGLES ? undefined : (named(found, choice) ?? found.at(0));
    const key = chosen ? nameOf(chosen.members) : TRIANGLES;
    const isIn = (row: number) => chosen?.members.includes(row);
    const drawing = [
      chosen &&
        (isHerd ? chain(dots, chosen, radius) : hull(chosen.members.map((row) => dots[row]))),
      edges(dots, query),
      chosen ? [] : triangles.map(({ members }) => shape(dots, members)),
    ];
    const className = (row: number) => (isIn(row) ? "on" : "");
    const scenes = Object.entries(SCENES).map(([key, { text }]) => ({ key: key as Scene, text }));
    const choices = [...(isHerd ? [] : [TRIANGLES]), ...namesOf(found)].map((name) => ({
      key: name,
      text: name,
    }));
    const inside = triangles.filter(({ members }) => members.every(isIn)).length;
    const link = isHerd ? `${counted(cliques.length, "group")}, and` : "or";
    const remark =
      chosen && (isHerd ? stretch(dots, chosen) : `and holds ${inside} of the triangles`);
    return html`<div class="pair">${plane(dots, drawing, { className, radius })}
        ${lives(dots, { className, common: chosen, onChange: (dots) => update({ [scene]: dots }) })}</div>
      ${edgeKey()}
      <div class="options spread">${options("Scene", scenes, scene, (scene) => update({ scene, choice: scene === "huddle" ? "ABCDE" : "ABCDEF" }))}
        ${options("Show", choices, key, (choice) => update({ choice }))}</div>
      ${reading(html`At τ = ${TAU}: ${counted(triangles.length, "triangle")}, ${link} <b>${counted(found.length, noun)}</b>.
        ${chosen && `${key} lasts from ${chosen.start} to ${chosen.end}, ${remark}.`}`)}
      ${exercise(EXERCISE, () => judge(scene, found))}`;
  });
}
