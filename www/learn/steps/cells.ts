/** Step 6: the cut of the tree, the sandwich, and the work that it saves. */
import { html } from "lit-html";
import { type Dot, dot } from "../../app/link.ts";
import { random } from "../../app/synthetic.ts";
import { cellsOf, costOf, distance, results, rounded, traced } from "../engine.ts";
import { bars } from "../kit/bars.ts";
import { type Exercise, exercise, type Verdict } from "../kit/exercise.ts";
import { figure, reading, remembered, slider } from "../kit/figure.ts";
import { box, disc, HEIGHT, plane, shape, WIDTH } from "../kit/plane.ts";

const RADIUS = 18;
const CENTRES = [
  { x: 12, y: 42 },
  { x: 18, y: 12 },
  { x: 29, y: 31 },
  { x: 44, y: 47 },
  { x: 46, y: 10 },
  { x: 88, y: 46 },
];
/** How far a cluster's points are from its centre, as a rule. */
const SPREAD = 2.2;
/** How many points each cluster has in the picture, and in the crowd whose count is costed. */
const CLUSTER = { drawn: 7, crowded: 500 };
const MARGIN = 2;
const CELL_MARGIN = 0.9;

/** The reader drags P. Q is at the far side of a cluster, and S stands alone. */
const NAMES = "PQS";
const [P, Q, S] = [0, 1, 2];
const NAMED = [dot(44, 28, 0, 1), dot(92, 12, 0, 1), dot(64, 38, 0, 1)];
const BESIDE_Q = [dot(84, 12, 0, 1), dot(85.5, 13.5, 0, 1), dot(86.5, 10.5, 0, 1)];

export const EXERCISE: Exercise = {
  task: "Get P joined to Q but not to S, although S is the nearer of the two.",
  answer:
    "Set ε to 1, and drag P well below S, until S is just outside the disc and Q is further out in the band. The box of Q reaches into the disc, and S has no box to do that for it.",
};

function clusters(size: number): Dot[] {
  const { normal } = random(31);
  const near = (centre: number, side: number) =>
    Math.min(side - MARGIN, Math.max(MARGIN, centre + SPREAD * normal()));
  return CENTRES.flatMap(({ x, y }) =>
    Array.from({ length: size }, () => dot(near(x, WIDTH), near(y, HEIGHT), 0, 1)),
  );
}

function judge(dots: Dot[], joined: number[]): Verdict {
  const [toQ, toS] = [Q, S].map((row) => distance(dots[P], dots[row]));
  const fact = (row: number, away: number) =>
    `${NAMES[row]} is ${rounded(away)} away and ${joined.includes(row) ? "joined" : "not joined"}`;
  const isRight = joined.includes(Q) && !joined.includes(S) && toS < toQ;
  const moral = isRight ? "In the band, the boxes decide." : "Watch the box around Q.";
  return { isRight, why: `${fact(Q, toQ)}; ${fact(S, toS)}. ${moral}` };
}

export function cells(): void {
  const crowd = clusters(CLUSTER.crowded);
  const workAt = remembered((eps) => costOf(crowd, { radius: RADIUS, tau: 0, eps }).work);
  const first = { dots: [...NAMED, ...BESIDE_Q, ...clusters(CLUSTER.drawn)], eps: 0.5 };
  figure("cells", first, ({ dots, eps }, update) => {
    const { value: pairs, steps } = traced(() =>
      results(dots, { pattern: "edge", radius: RADIUS, tau: 0, eps }),
    );
    const spokes = pairs.filter(({ members }) => members.includes(P));
    const joined = spokes.flatMap(({ members }) => members.filter((row) => row !== P));
    const inside = (radius: number) =>
      dots.flatMap((other, row) => (row !== P && distance(dots[P], other) <= radius ? row : []));
    const must = inside(RADIUS);
    const may = inside(RADIUS * (1 + eps));
    const cut = cellsOf(steps);
    const drawing = [
      disc(dots[P], RADIUS * (1 + eps), "band"),
      disc(dots[P], RADIUS, "solid"),
      pairs.filter(({ exact }) => exact).map(({ members }) => shape(dots, members, "edge hair")),
      cut.map((corners) => box(corners, CELL_MARGIN, "cell")),
      spokes.map(({ members, exact }) => shape(dots, members, exact ? "thin" : "thin approximate")),
    ];
    const zone = (row: number) => (must.includes(row) ? "on" : may.includes(row) ? "may" : "");
    const className = (row: number) =>
      row === P ? "anchor" : `${row < NAMES.length ? "fixed" : "small"} ${zone(row)}`;
    const most = Math.max(workAt(0), workAt(eps));
    const cost = (eps: number, className?: string) => ({
      label: `at ε = ${eps}`,
      count: workAt(eps),
      share: workAt(eps) / most,
      className,
    });
    const gain = Number((workAt(0) / workAt(eps)).toPrecision(2));
    return html`<div class="pair wide-plane">${plane(dots, drawing, { className, name: (row) => NAMES[row], onMove: (dots) => update({ dots }) })}
      <div class="cost"><p>The engine’s steps to count the triangles, if these clusters held ${crowd.length.toLocaleString("en")} points:</p>
        ${bars([cost(0), cost(eps, "ours")])}
        <p>${gain > 1 ? html`That is <b>${gain} times</b> less work.` : "No work is saved."}</p></div></div>
      ${slider("Leeway ε", eps, { max: 1, step: 0.05, text: eps.toFixed(2) }, (eps) => update({ eps }))}
      ${reading(html`${eps === 0 ? `Each of the ${dots.length} points stands alone.` : html`The ${dots.length} points make <b>${cut.length} cells</b>.`}
        P is joined to <b class="must">${joined.filter((row) => must.includes(row)).length}</b> of the ${must.length} points in the disc, <b class="may">${joined.length - must.length}</b> of the ${may.length - must.length} in the band, and none beyond.`)}
      ${exercise(EXERCISE, () => judge(dots, joined))}`;
  });
}
