/** Step 6: the cut of the tree, and the sandwich. */
import { html } from "lit-html";
import { type Dot, dot } from "../../app/link.ts";
import { random } from "../../app/synthetic.ts";
import { results, traced, valuesOf } from "../engine.ts";
import { exercise, figure, reading, slider } from "../kit/figure.ts";
import { within } from "../kit/handle.ts";
import { box, disc, HEIGHT, plane, shape, WIDTH } from "../kit/plane.ts";

const RADIUS = 18;
/** Each cluster has this many points, this far from its centre as a rule. */
const CLUSTER = { size: 8, spread: 3 };
const MARGIN = 2;
const CELL_MARGIN = 0.9;

/** The first point is the one that the reader drags. */
function scatter(): Dot[] {
  const { normal } = random(31);
  const centres = [
    [14, 40],
    [24, 14],
    [31, 33],
    [52, 45],
    [60, 13],
    [69, 33],
    [86, 44],
    [88, 14],
  ];
  const near = (centre: number, side: number) =>
    within(centre + CLUSTER.spread * normal(), MARGIN, side - MARGIN);
  const around = ([x, y]: number[]) =>
    Array.from({ length: CLUSTER.size }, () => dot(near(x, WIDTH), near(y, HEIGHT), 0, 1));
  return [dot(48, 28, 0, 1), ...centres.flatMap(around)];
}

export function cells(): void {
  figure("cells", { dots: scatter(), eps: 0 }, ({ dots, eps }, update) => {
    const neighbours = (radius: number, eps: number) =>
      results(dots, { pattern: "edge", radius, tau: 0, eps }).filter(({ members }) =>
        members.includes(0),
      );
    const { value: reported, steps } = traced(() => neighbours(RADIUS, eps));
    const [must, may] = [RADIUS, RADIUS * (1 + eps)].map((radius) =>
      neighbours(radius, 0).flatMap(({ members }) => members.filter(Boolean)),
    );
    const cut = valuesOf(steps, "cell");
    const drawing = [
      disc(dots[0], RADIUS * (1 + eps), "band"),
      disc(dots[0], RADIUS, "solid"),
      cut.map((corners) => box(corners, CELL_MARGIN, "cell")),
      reported.map(({ members, exact }) =>
        shape(dots, members, exact ? "thin" : "thin approximate"),
      ),
    ];
    const look = (row: number) =>
      row === 0 ? "anchor" : `small ${must.includes(row) ? "on" : may.includes(row) ? "may" : ""}`;
    const extra = reported.length - must.length;
    const band = may.length - must.length;
    return html`${plane(dots, drawing, { look, name: () => "P", onMove: (dots) => update({ dots }) })}
      ${slider("Leeway", eps, { max: 1, step: 0.05, text: eps.toFixed(2) }, (eps) => update({ eps }))}
      ${reading(html`${eps === 0 ? `Each of the ${dots.length} points stands alone.` : html`The ${dots.length} points make <b>${cut.length} cells</b>.`}
        P is joined to all <b class="must">${must.length}</b> points in the disc, <b class="may">${extra}</b> of the ${band} in the band, and none beyond.`)}
      ${exercise(
        "Get P joined to some of the points in the orange band, but not to all of them.",
        () => ({
          isRight: extra > 0 && extra < band,
          why:
            band === 0
              ? "The band is empty. Raise the leeway."
              : `P is joined to ${extra} of the ${band} in the band: those whose box comes within the radius of its own.`,
        }),
      )}`;
  });
}
