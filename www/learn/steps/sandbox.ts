/** The last step: a scene of the reader's own, which a link carries. */
import { html } from "lit-html";
import { messageOf } from "../../api/error.ts";
import { type Dot, dot, letter } from "../../app/link.ts";
import { distance, results } from "../engine.ts";
import { copyLink, leaveLink, onAddress } from "../kit/address.ts";
import { edgeKey, edges } from "../kit/edges.ts";
import { type Exercise, exercise, type Verdict } from "../kit/exercise.ts";
import { figure, reading, slider } from "../kit/figure.ts";
import { LAST, lives } from "../kit/lives.ts";
import { plane, shape } from "../kit/plane.ts";
import { counted } from "../words.ts";
import {
  keep,
  kept,
  linkTo,
  MOST_DOTS,
  MOST_RADIUS,
  readScene,
  type Scene,
  type Work,
} from "./scene.ts";

const DOTS: Dot[] = [
  dot(18, 18, 0, 12),
  dot(32, 40, 2, 16),
  dot(44, 16, 4, 20),
  dot(60, 38, 13, 20),
  dot(86, 16, 6, 15),
];
const FIRST: Scene = { dots: DOTS.map((each, slot) => ({ ...each, slot })), radius: 30, tau: 5 };
/** So many triangles fit on the reading's two lines. */
const MOST_NAMED = 6;

export const EXERCISE: Exercise = {
  task: "Drag just one point so that exactly two triangles last 5 or more.",
  answer:
    "Drag E to the right of B and above C, near both, which adds BCE. D is there already, but overlaps B for only 3.",
};

/** The place on a coarse grid that is furthest from every point. */
function emptiest(dots: Dot[]): Dot {
  const across = [10, 20, 30, 40, 50, 60, 70, 80, 90];
  const places = [10, 22, 34, 46].flatMap((y) => across.map((x) => dot(x, y, 5, 15)));
  const room = (place: Dot) => Math.min(...dots.map((other) => distance(place, other)));
  return places.reduce((best, place) => (room(place) > room(best) ? place : best));
}

function judge(dots: Dot[], radius: number): Verdict {
  const moved = dots.filter(({ x, y }, row) => x !== DOTS[row]?.x || y !== DOTS[row]?.y).length;
  const isFair =
    dots.length === DOTS.length &&
    radius === FIRST.radius &&
    dots.every(({ start, end }, row) => start === DOTS[row].start && end === DOTS[row].end);
  if (!isFair || moved > 1)
    return {
      isRight: false,
      why: "Change only the place of one point. Start again puts the scene back.",
    };
  const count = results(dots, { radius, tau: FIRST.tau }).length;
  return {
    isRight: count === 2,
    why: `At τ = ${FIRST.tau} the scene has ${counted(count, "triangle")}.`,
  };
}

/** A new point takes the first letter that is free, which is also its row. */
function withAnother(dots: Dot[]): { dots: Dot[]; row: number } {
  const gap = dots.findIndex(({ slot }, row) => slot !== row);
  const row = gap < 0 ? dots.length : gap;
  return { dots: dots.toSpliced(row, 0, { ...emptiest(dots), slot: row }), row };
}

interface State extends Work {
  /** The row of the point that was last touched. */
  held: number;
  notice: string;
}

export function sandbox(): void {
  const first: State = { scene: FIRST, opening: FIRST, ...kept(), held: 0, notice: "" };
  const update = figure("sandbox", first, ({ scene, opening, held, notice }, update) => {
    keep({ scene, opening });
    const { dots, radius, tau } = scene;
    // A notice, and a link in the address, are about the scene as it was.
    const edit = (change: Partial<Scene>, more: Partial<State> = {}) => {
      leaveLink("sandbox");
      update({ scene: { ...scene, ...change }, notice: "", ...more });
    };
    const triangles = results(dots, { radius, tau });
    const link = linkTo(scene);
    const name = (row: number) => letter(dots[row]?.slot ?? row);
    const className = (row: number) => (row === held ? "on" : "");
    const onMove = (moved: Dot[]) =>
      edit({ dots: moved }, { held: moved.findIndex((other, row) => other !== dots[row]) });
    const add = () => {
      const more = withAnother(dots);
      edit({ dots: more.dots }, { held: more.row });
    };
    const drawing = [
      edges(dots, { radius, tau }),
      triangles.map(({ members }) => shape(dots, members)),
    ];
    const named = triangles
      .slice(0, MOST_NAMED)
      .map(({ members, durability }) => `${members.map(name).sort().join("")} lasts ${durability}`);
    const ending = triangles.length > named.length ? ", …" : ".";
    const task =
      linkTo(opening) === linkTo(FIRST)
        ? exercise(EXERCISE, () => judge(dots, radius))
        : html`<div class="exercise"><p>This scene came from a link. “Start again” goes back to it.</p>
            <button type="button" @click=${() => edit(FIRST, { opening: FIRST, held: 0 })}>Use the lesson’s scene</button></div>`;
    return html`<div class="pair">${plane(dots, drawing, { className, name, radius, onMove, onPick: (held) => update({ held }) })}
        ${lives(dots, { className, name, onChange: onMove })}</div>
      ${edgeKey()}
      <div class="sliders">${slider("Radius r", radius, { max: MOST_RADIUS }, (radius) => edit({ radius }))}
        ${slider("τ", tau, { max: LAST }, (tau) => edit({ tau }))}</div>
      ${reading(html`At τ = ${tau}: <b>${counted(triangles.length, "triangle")}</b>. ${named.length > 0 ? named.join(", ") + ending : ""}
        <span class="notice">${notice}</span>`)}
      <div class="options">
        <button type="button" ?disabled=${dots.length >= MOST_DOTS} @click=${add}>Add a point</button>
        <button type="button" ?disabled=${dots.length <= 1} @click=${() => edit({ dots: dots.toSpliced(held, 1) }, { held: 0 })}>Delete ${name(held)}</button>
        <button type="button" @click=${() => edit(opening, { held: 0 })}>Start again</button>
        <button type="button" @click=${async () => update({ notice: await copyLink(link) })}>Copy link</button>
        <a href="../${link}">Open in the explorer</a>
      </div>
      ${task}`;
  });
  onAddress(() => {
    if (!location.hash.includes("=")) return;
    try {
      const scene = readScene(location.hash);
      // A reader's own link, as at a reload after copying it, is no new beginning.
      const isOwn = linkTo(scene) === linkTo(kept()?.scene ?? FIRST);
      update({ scene, ...(!isOwn && { opening: scene }), held: 0, notice: "" });
    } catch (error) {
      update({ notice: `This link could not be followed: ${messageOf(error)}.` });
    }
  });
}
