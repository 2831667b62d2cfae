/** The last step: a scene of the reader's own, which a link carries. */
import { html, nothing } from "lit-html";
import { messageOf } from "../../api/error.ts";
import { type Dot, dot, letter, readDots, readLink, writeDots, writeLink } from "../../app/link.ts";
import { counted, distance, nameOf, results } from "../engine.ts";
import { edgeKey, edges } from "../kit/edges.ts";
import { type Exercise, exercise, type Verdict } from "../kit/exercise.ts";
import { figure, reading, slider } from "../kit/figure.ts";
import { LAST, lives } from "../kit/lives.ts";
import { HEIGHT, plane, shape, WIDTH } from "../kit/plane.ts";

const DOTS: Dot[] = [
  dot(18, 18, 0, 12),
  dot(32, 40, 2, 16),
  dot(44, 16, 4, 20),
  dot(60, 38, 13, 20),
  dot(86, 16, 6, 15),
];
const FIRST = { dots: DOTS, radius: 30, tau: 5 };
const MOST_DOTS = 16;
const MOST_RADIUS = 60;

const MOST_NAMED = 8;

export const EXERCISE: Exercise = {
  task: "From the first scene, move one point so that exactly two triangles last 5 or more.",
  answer:
    "Move E to the right of B and above C, near both, which adds BCE. D is there already, but overlaps B for only 3.",
};

function readScene(fragment: string): typeof FIRST {
  const { origin, state } = readLink(fragment);
  const dots = origin.kind === "points" ? readDots(origin.name) : undefined;
  const radius = Number(state.radius);
  const tau = Number(state.tau);
  const fits = ({ x, y, start, end }: Dot) =>
    Math.min(x, y, start) >= 0 && x <= WIDTH && y <= HEIGHT && start <= end && end <= LAST;
  const isScene =
    dots &&
    dots.length <= MOST_DOTS &&
    dots.every(fits) &&
    radius >= 0 &&
    radius <= MOST_RADIUS &&
    tau >= 0 &&
    tau <= LAST;
  if (!isScene) throw new Error("it is not a scene of this sandbox");
  return { dots, radius, tau };
}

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

export function sandbox(): void {
  const first = { ...FIRST, held: 0, notice: "" };
  const update = figure("sandbox", first, ({ dots, radius, tau, held, notice }, update) => {
    // A notice is about the scene as it was.
    const edit = (change: Partial<typeof first>) => update({ ...change, notice: "" });
    const triangles = results(dots, { radius, tau });
    const link = writeLink({
      origin: { kind: "points", name: writeDots(dots) },
      state: { radius, tau, edges: "near" },
    });
    const share = async () => {
      history.replaceState(null, "", link);
      const isCopied = await navigator.clipboard?.writeText(location.href).then(
        () => true,
        () => false,
      );
      update({ notice: isCopied ? "The link is copied." : "The link is in the address bar." });
    };
    const className = (row: number) => (row === held ? "on" : "");
    const onMove = (moved: Dot[]) =>
      edit({ dots: moved, held: moved.findIndex((other, row) => other !== dots[row]) });
    const drawing = [
      edges(dots, { radius, tau }),
      triangles.map(({ members }) => shape(dots, members)),
    ];
    const named = triangles
      .slice(0, MOST_NAMED)
      .map(({ members, durability }) => `${nameOf(members)} lasts ${durability}`);
    const ending = triangles.length > named.length ? ", …" : ".";
    return html`<div class="pair">${plane(dots, drawing, { className, onMove, onPick: (held) => update({ held }) })}
        ${lives(dots, { className, onChange: onMove })}</div>
      ${edgeKey()}
      <div class="sliders">${slider("Radius r", radius, { max: MOST_RADIUS }, (radius) => edit({ radius }))}
        ${slider("τ", tau, { max: LAST }, (tau) => edit({ tau }))}</div>
      ${reading(html`At τ = ${tau}: <b>${counted(triangles.length, "triangle")}</b>. ${named.length > 0 ? named.join(", ") + ending : ""}`)}
      <div class="options">
        <button type="button" ?disabled=${dots.length >= MOST_DOTS} @click=${() => edit({ dots: [...dots, emptiest(dots)], held: dots.length })}>Add a point</button>
        <button type="button" ?disabled=${dots.length <= 1} @click=${() => edit({ dots: dots.toSpliced(held, 1), held: 0 })}>Delete ${letter(held)}</button>
        <button type="button" @click=${() => edit(first)}>Start again</button>
        <button type="button" @click=${share}>Copy link</button>
        <a href="../${link}">Open in the explorer</a>
      </div>
      <p class="notice" role="status">${notice || nothing}</p>
      ${exercise(EXERCISE, () => judge(dots, radius))}`;
  });
  const follow = () => {
    if (!location.hash.includes("=")) return;
    try {
      update({ ...readScene(location.hash), held: 0, notice: "" });
    } catch (error) {
      update({ notice: `This link could not be followed: ${messageOf(error)}.` });
    }
  };
  addEventListener("hashchange", follow);
  follow();
}
