/** Step 5: what three methods look at, as the points grow. */
import { html } from "lit-html";
import type { Dot } from "../../app/link.ts";
import { random } from "../../app/synthetic.ts";
import { ask, timeless, traced, valuesOf } from "../engine.ts";
import { figure, reading, slider } from "../kit/figure.ts";

const QUERY = { radius: 22, tau: 4 };
/** The count at the full width of a bar, as a power of ten. */
const DECADES = 10;

/** One place, watched for longer and longer. */
function visits(length: number): Dot[] {
  const { uniform } = random(5);
  return Array.from({ length }, (_, row) => [
    100 * uniform(),
    56 * uniform(),
    row,
    row + 40 * uniform(),
  ]);
}

function counts(length: number): number[] {
  const dots = visits(length);
  const triples = ask(
    dots.map((): Dot => [0, 0, 0, 1]),
    (graph) => graph.count({ radius: 1, tau: 0 }),
  );
  const spatial = ask(
    timeless(dots),
    (graph) =>
      graph.count({ ...QUERY, tau: 0, pattern: "edge" }) + graph.count({ ...QUERY, tau: 0 }),
  );
  const [found, steps] = traced(() => ask(dots, (graph) => graph.count(QUERY)));
  return [triples, spatial, valuesOf(steps, "work")[0][0], found].map(Number);
}

const LABELS = [
  "Try every three points",
  "Graph first, times later",
  "Perdure",
  "Durable triangles found",
];

export function work(): void {
  const known = new Map<number, number[]>();
  const at = (length: number) =>
    known.get(length) ?? (known.set(length, counts(length)).get(length) as number[]);
  figure("work", { doublings: 2 }, ({ doublings }, update) => {
    const length = 100 * 2 ** doublings;
    const [now, before] = [at(length), at(length / 2)];
    const growth = (method: number) => `×${(now[method] / before[method]).toFixed(1)}`;
    const bar = (
      label: string,
      method: number,
    ) => html`<li class="method-${method}"><span>${label}</span><b>${now[method].toLocaleString("en")}</b>
      <div><i .style=${`width: ${(100 * Math.log10(1 + now[method])) / DECADES}%`}></i></div></li>`;
    return html`<ul class="counters">${LABELS.map(bar)}</ul>
      ${slider("Points", doublings, { min: 1, max: 5, text: length.toLocaleString("en") }, (doublings) => update({ doublings }))}
      ${reading(html`The last doubling of the points made the work grow ${growth(0)}, ${growth(1)} and <b>${growth(2)}</b>. The answer grew <b>${growth(3)}</b>.`)}`;
  });
}
