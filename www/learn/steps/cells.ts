/** Step 6: the cut of the tree, the sandwich, and the work that it saves. */
import { html } from "lit-html";
import { type Dot, dot } from "../../app/link.ts";
import { random } from "../../app/synthetic.ts";
import {
  type Cell,
  cellOf,
  cellsOf,
  costOf,
  distance,
  gapBetween,
  results,
  traced,
} from "../engine.ts";
import { bars } from "../kit/bars.ts";
import { type Exercise, exercise, type Verdict } from "../kit/exercise.ts";
import { figure, reading, remembered, slider } from "../kit/figure.ts";
import { key } from "../kit/key.ts";
import { box, disc, HEIGHT, plane, reach, shape, WIDTH } from "../kit/plane.ts";
import { counted, rounded, roundedBeside } from "../words.ts";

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
/** At this leeway, Q and the points beside it are one cell. */
const FIRST_EPS = 0.8;

/** The reader drags P. Q is at the far side of a cluster, and S stands alone. */
const NAMES = "PQS";
const [P, Q, S] = [0, 1, 2];
const NAMED = [dot(44, 28, 0, 1), dot(92, 14, 0, 1), dot(88, 20, 0, 1)];
const BESIDE_Q = [dot(86, 12, 0, 1), dot(87, 14, 0, 1), dot(88.5, 10.5, 0, 1)];

const KEY = [
  { mark: "patch", label: "a cell" },
  { mark: "patch within", label: "within r of P’s cell" },
  { mark: "patch approximate", label: "the band, out to r(1 + ε)" },
  { mark: "line joined", label: "joined" },
  { mark: "line dashed approximate", label: "joined only by ε" },
];

export const EXERCISE: Exercise = {
  task: "Drag P until it is joined to Q but not to S, although S is nearer.",
  answer: `Leave ε at ${FIRST_EPS}, and drag P to the left of Q’s cell, until the circle just cuts that cell and leaves S outside. S is a cell by itself, so nothing of it reaches into the circle.`,
};

function clusters(size: number): Dot[] {
  const { normal } = random(31);
  const near = (centre: number, side: number) =>
    Math.min(side - MARGIN, Math.max(MARGIN, centre + SPREAD * normal()));
  return CENTRES.flatMap(({ x, y }) =>
    Array.from({ length: size }, () => dot(near(x, WIDTH), near(y, HEIGHT), 0, 1)),
  );
}

/** Says what stands in the way, in the order in which a reader can mend it. */
function judge(dots: Dot[], cut: Cell[], joined: number[]): Verdict {
  const away = (row: number) => distance(dots[P], dots[row]);
  const cell = (row: number) => cellOf(cut, dots[row]);
  const gap = (row: number) => roundedBeside(distance(...gapBetween(cell(P), cell(row))), RADIUS);
  const wrong = (why: string) => ({ isRight: false, why });
  if (cell(Q).left === cell(Q).right && !(joined.includes(Q) && away(Q) > RADIUS))
    return wrong(`At this ε, Q is a cell by itself. Raise ε to ${FIRST_EPS}, and it has company.`);
  if (!joined.includes(Q))
    return wrong(`Q is not joined: its cell is ${gap(Q)} from P’s, and r is ${RADIUS}.`);
  if (joined.includes(S))
    return wrong(`S is joined too: its cell is ${gap(S)} from P’s, and r is ${RADIUS}.`);
  if (away(S) >= away(Q))
    return wrong(
      `Q is joined and S is not, but Q is ${rounded(away(Q))} away and S ${rounded(away(S))}. Move P towards S, and keep Q’s cell on the circle.`,
    );
  return {
    isRight: true,
    why: `S is ${roundedBeside(away(S), RADIUS)} away and Q ${roundedBeside(away(Q), away(S))}, but Q’s cell is only ${gap(Q)}. In the band, the cells decide.`,
  };
}

export function cells(): void {
  const crowd = clusters(CLUSTER.crowded);
  const workAt = remembered((eps) => costOf(crowd, { radius: RADIUS, tau: 0, eps }).work);
  const first = { dots: [...NAMED, ...BESIDE_Q, ...clusters(CLUSTER.drawn)], eps: FIRST_EPS };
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
      reach(cellOf(cut, dots[P]), RADIUS),
      cut.map((cell) => box(cell)),
      spokes.map(({ members, exact }) => shape(dots, members, exact ? "thin" : "thin approximate")),
    ];
    const zone = (row: number) => (must.includes(row) ? "on" : may.includes(row) ? "may" : "");
    const className = (row: number) =>
      row === P ? "anchor" : `${row < NAMES.length ? "fixed pin right" : "small"} ${zone(row)}`;
    const most = Math.max(workAt(0), workAt(eps));
    const cost = (eps: number, className?: string) => ({
      label: `at ε = ${eps}`,
      count: workAt(eps),
      share: workAt(eps) / most,
      className,
    });
    const gain = Number((workAt(0) / workAt(eps)).toPrecision(2));
    return html`<div class="pair wide-plane">${plane(dots, drawing, { className, name: (row) => NAMES[row], radius: RADIUS, onMove: (dots) => update({ dots }) })}
      <div class="cost"><p>Operations to count the triangles, if these clusters held ${crowd.length.toLocaleString("en")} points:</p>
        ${bars([cost(0), cost(eps, "ours")])}
        <p>${gain > 1 ? html`That is <b>${gain} times</b> less work.` : "No work is saved."}</p></div></div>
      ${key(KEY)}
      ${slider("Leeway ε", eps, { max: 1, step: 0.05, text: eps.toFixed(2) }, (eps) => update({ eps }))}
      ${reading(html`${eps === 0 ? `Each of the ${dots.length} points is a cell by itself.` : html`The ${dots.length} points make <b>${cut.length} cells</b>.`}
        The disc holds ${counted(must.length, "point")}, and P is joined to <b class="must">${joined.filter((row) => must.includes(row)).length}</b>.
        The band holds ${may.length - must.length}, and P is joined to <b class="may">${joined.length - must.length}</b>.`)}
      ${exercise(EXERCISE, () => judge(dots, cut, joined))}`;
  });
}
