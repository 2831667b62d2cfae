/** Step 5: what three methods look at, as the points grow. */
import { html } from "lit-html";
import { type Dot, dot } from "../../app/link.ts";
import { random } from "../../app/synthetic.ts";
import { ask, costOf, timeless } from "../engine.ts";
import { bars } from "../kit/bars.ts";
import { figure, reading, remembered, slider } from "../kit/figure.ts";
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

const METHODS = [
  { key: "triples", label: "Try every three points" },
  { key: "spatial", label: "Graph first, times later" },
  { key: "work", label: "Perdure", className: "ours" },
  { key: "found", label: "The answer: durable triangles", className: "found" },
] as const;
type Counts = Record<(typeof METHODS)[number]["key"], number>;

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
  return { triples: Number(triples), spatial: Number(spatial), ...costOf(dots, QUERY) };
}

export function work(): void {
  const countsAt = remembered(counts);
  figure("work", { doublings: 2 }, ({ doublings }, update) => {
    const length = FEWEST_POINTS * 2 ** doublings;
    const now = countsAt(length);
    const before = countsAt(length / 2);
    const [half, whole] = [length / 2, length].map((count) => count.toLocaleString("en"));
    const all = METHODS.map(({ key, ...bar }) => ({
      ...bar,
      count: now[key],
      share: Math.log10(1 + now[key]) / DECADES,
      tag: `×${(now[key] / before[key]).toFixed(1)}`,
    }));
    return html`${bars(all)}
      ${slider("Points", doublings, { min: 1, max: 5, text: whole }, (doublings) => update({ doublings }))}
      ${reading(html`Each <b>×</b> is how much that count grew when the points doubled, from ${half} to ${whole}.`)}`;
  });
}
