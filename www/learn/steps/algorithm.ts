/** Step 7: the engine's trace for one anchor, replayed beside pseudo-code. */
import { html } from "lit-html";
import { letter } from "../../app/link.ts";
import { ask, counted, nameOf, type Step, traced, valuesOf } from "../engine.ts";
import { exercise, figure, reading } from "../kit/figure.ts";
import { lives } from "../kit/lives.ts";
import { box, disc, plane, shape } from "../kit/plane.ts";
import { RADIUS, VILLAGE } from "./village.ts";

const TAU = 4;
const EPS = 0.6;
/** Enough for a cell's box to go round the letters of its points. */
const CELL_MARGIN = 4.2;

const CODE = [
  "for each anchor p:",
  "  ball ← the disc of radius r around p",
  "  cells ← those that reach into the ball",
  "  elders ← their points that start before p and last τ past its start",
  "  for each two elders q and s:",
  "    if their cells are within r:",
  "      report the triangle p, q, s",
];

interface Moment {
  line: number;
  words: string;
  /** The points that are in play. */
  rows: number[];
  pair?: { rows: number[]; isLinked: boolean };
  output: number[][];
}

/** The steps from an anchor's ball to its last result, as moments to show. */
function momentsOf(steps: Step[], anchor: number): Moment[] {
  const find = (kind: Step["kind"]) =>
    steps.findIndex((step) => step.kind === kind && step.values[0] === anchor);
  const [, ...near] = steps[find("ball")].values;
  const [, ...elders] = steps[find("elders")].values;
  const name = letter(anchor);
  const list = (rows: number[]) => [...nameOf(rows)].join(", ") || "nobody";
  const everyone = VILLAGE.map((_, row) => row);
  const { start } = VILLAGE[anchor];
  const moments: Moment[] = [
    {
      line: 0,
      words: `${name} is the anchor. We want the triangles in which it starts last.`,
      rows: everyone,
      output: [],
    },
    {
      line: 1,
      words: `Its partners must be near it, so look only around ${name}.`,
      rows: everyone,
      output: [],
    },
    {
      line: 2,
      words: `The cells that reach into the ball hold ${list(near)}.`,
      rows: near,
      output: [],
    },
    {
      line: 3,
      words: `Elders must be alive from ${start}, when ${name} starts, to ${start + TAU}. That leaves ${list(elders)}.`,
      rows: elders,
      output: [],
    },
  ];
  let output: number[][] = [];
  for (const { kind, values } of steps.slice(find("elders"), find("done"))) {
    if (kind === "pair") {
      const rows = values.slice(0, 2);
      const link = values[2];
      const verdict = [
        "No.",
        "Yes, though the points themselves are a little further apart.",
        "Yes.",
      ][link];
      moments.push({
        line: 5,
        words: `Are the cells of ${rows.map(letter).join(" and ")} within r? ${verdict}`,
        rows: elders,
        pair: { rows, isLinked: link > 0 },
        output,
      });
    } else if (kind === "output") {
      output = [...output, values];
      moments.push({
        line: 6,
        words: `Report ${nameOf(values)}. Its times need no check: both elders last long enough.`,
        rows: elders,
        output,
      });
    }
  }
  return [
    ...moments,
    {
      line: -1,
      words: `${name} is done, with ${counted(output.length, "triangle")}.`,
      rows: elders,
      output,
    },
  ];
}

export function algorithm(): void {
  const { steps } = traced(() =>
    ask(VILLAGE, (graph) => graph.view({ radius: RADIUS, eps: EPS }).update({ tau: TAU })),
  );
  const cut = valuesOf(steps, "cell");
  const stories = VILLAGE.map((_, anchor) => momentsOf(steps, anchor));
  const yields = stories.map((moments) => moments[moments.length - 1].output.length);
  figure("algorithm", { anchor: 3, at: 0 }, ({ anchor, at }, update) => {
    const moments = stories[anchor];
    const { line, words, rows, pair, output } = moments[at];
    const holds =
      ([left, bottom, right, top]: number[]) =>
      (row: number) => {
        const { x, y } = VILLAGE[row];
        return left <= x && x <= right && bottom <= y && y <= top;
      };
    const lit = pair?.rows ?? (line === 2 ? rows : []);
    const drawing = [
      at > 0 ? disc(VILLAGE[anchor], RADIUS) : [],
      at > 1
        ? cut.map((corners) =>
            box(corners, CELL_MARGIN, lit.some(holds(corners)) ? "cell lit" : "cell"),
          )
        : [],
      output.map((members, index) =>
        shape(VILLAGE, members, line === 6 && index === output.length - 1 ? "strong" : ""),
      ),
      pair && shape(VILLAGE, pair.rows, pair.isLinked ? "strong" : "apart"),
    ];
    const look = (row: number) =>
      row === anchor ? "anchor" : !rows.includes(row) ? "faint" : at > 1 ? "on" : "";
    const { start } = VILLAGE[anchor];
    const move = (by: number) => update({ at: Math.max(0, Math.min(moments.length - 1, at + by)) });
    return html`<div class="pair">${plane(VILLAGE, drawing, { look, onPick: (anchor) => update({ anchor, at: 0 }) })}
        ${lives(VILLAGE, { look, common: at > 2 ? { start, end: start + TAU } : undefined })}</div>
      <div class="options"><button type="button" aria-disabled=${at === 0} @click=${() => move(-1)}>Back</button>
        <button type="button" class="primary" aria-disabled=${line < 0} @click=${() => move(1)}>Next</button><span>${at + 1} of ${moments.length}</span></div>
      ${reading(words)}
      <ol class="code">${CODE.map((text, index) => html`<li aria-current=${index === line ? "step" : "false"} .style=${`padding-left: ${2.2 + text.search(/\S/) / 2}em`}>${text.trim()}</li>`)}</ol>
      ${exercise(
        "Find the anchor that has more than two elders, and yet reports only one triangle.",
        () => {
          const elders = moments[3].rows.length;
          return {
            isRight: elders > 2 && yields[anchor] === 1,
            why: `${letter(anchor)} has ${counted(elders, "elder")} and reports ${counted(yields[anchor], "triangle")}.`,
          };
        },
      )}`;
  });
}
