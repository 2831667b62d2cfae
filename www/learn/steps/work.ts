/** Step 5: what three methods look at, as the points grow. */
import { html } from "lit-html";
import { type Dot, dot } from "../../app/link.ts";
import { random } from "../../app/synthetic.ts";
import { ask, timeless, traced, valuesOf } from "../engine.ts";
import { figure, reading, slider } from "../kit/figure.ts";
import { HEIGHT, WIDTH } from "../kit/plane.ts";

const QUERY = { radius: 22, tau: 4 };
/** The count at the full width of a bar, as a power of ten. */
const DECADES = 10;
const LONGEST_VISIT = 40;
/** The slider doubles this many points. */
const FEWEST_POINTS = 100;

/** One place, watched for longer and longer. */
function visits(length: number): Dot[] {
  const { uniform } = random(5);
  return Array.from({ length }, (_, row) =>
    dot(WIDTH * uniform(), HEIGHT * uniform(), row, row + LONGEST_VISIT * uniform()),
  );
}

/** In the order of their bars. */
const LABELS = {
  triples: "Try every three points",
  spatial: "Graph first, times later",
  perdure: "Perdure",
  found: "Durable triangles found",
};
type Bar = keyof typeof LABELS;
type Counts = Record<Bar, number>;

function counts(length: number): Counts {
  const dots = visits(length);
  const triples = ask(
    dots.map(() => dot(0, 0, 0, 1)),
    (graph) => graph.count({ radius: 1, tau: 0 }),
  );
  const spatial = ask(
    timeless(dots),
    (graph) =>
      graph.count({ ...QUERY, tau: 0, pattern: "edge" }) + graph.count({ ...QUERY, tau: 0 }),
  );
  const { value: found, steps } = traced(() => ask(dots, (graph) => graph.count(QUERY)));
  const [[perdure]] = valuesOf(steps, "work");
  return { triples: Number(triples), spatial: Number(spatial), perdure, found: Number(found) };
}

export function work(): void {
  const known = new Map<number, Counts>();
  const at = (length: number) =>
    known.get(length) ?? (known.set(length, counts(length)).get(length) as Counts);
  figure("work", { doublings: 2 }, ({ doublings }, update) => {
    const length = FEWEST_POINTS * 2 ** doublings;
    const now = at(length);
    const before = at(length / 2);
    const growth = (method: Bar) => `×${(now[method] / before[method]).toFixed(1)}`;
    const bar = (
      method: Bar,
      place: number,
    ) => html`<li class="method-${place}"><span>${LABELS[method]}</span><b>${now[method].toLocaleString("en")}</b>
      <div><i .style=${`width: ${(100 * Math.log10(1 + now[method])) / DECADES}%`}></i></div></li>`;
    return html`<ul class="counters">${(Object.keys(LABELS) as Bar[]).map(bar)}</ul>
      ${slider("Points", doublings, { min: 1, max: 5, text: length.toLocaleString("en") }, (doublings) => update({ doublings }))}
      ${reading(html`The last doubling of the points made the work grow ${growth("triples")}, ${growth("spatial")} and <b>${growth("perdure")}</b>. The answer grew <b>${growth("found")}</b>.`)}`;
  });
}
