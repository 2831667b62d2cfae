/** Step 8: activation thresholds as a queue. One view lives as long as the figure. */
import { html } from "lit-html";
import { letter } from "../../app/link.ts";
import { counted, graphOn, nameOf, traced, valuesOf } from "../engine.ts";
import { figure, reading, slider } from "../kit/figure.ts";
import { plane, shape } from "../kit/plane.ts";
import { RADIUS, VILLAGE } from "./village.ts";

const FIRST_TAU = 12;
/** Wider than in the step before, so that more anchors have something to report. */
const WIDER_RADIUS = RADIUS + 4;

export function deltas(): void {
  const view = graphOn(VILLAGE).view({ radius: WIDER_RADIUS });
  const shown = new Map<string, number[]>();
  const thresholds = new Map<number, number>();
  const move = (tau: number) => {
    const { value: delta, steps } = traced(() => view.update({ tau }));
    const { added, removed } = delta;
    for (const { members } of removed) shown.delete(nameOf(members));
    for (const { members } of added) shown.set(nameOf(members), members);
    for (const [row, activation] of valuesOf(steps, "woken")) thresholds.set(row, activation);
    const woken = valuesOf(steps, "woken").map(([row]) => row);
    return {
      tau,
      woken,
      fresh: [...added].map(({ members }) => nameOf(members)),
      gone: removed.length,
      hasMoved: true,
    };
  };
  figure(
    "deltas",
    { ...move(FIRST_TAU), woken: [] as number[], fresh: [] as string[], hasMoved: false },
    ({ tau, woken, fresh, gone, hasMoved }, update) => {
      const queue = [...thresholds]
        .filter(([, threshold]) => threshold >= 0)
        .sort((a, b) => b[1] - a[1]);
      const drawing = [...shown].map(([name, members]) =>
        shape(VILLAGE, members, fresh.includes(name) ? "fresh" : ""),
      );
      const who = woken.length > 0 ? ` (${woken.map(letter).sort().join(", ")})` : "";
      const change =
        gone > 0
          ? `${counted(gone, "triangle")} left`
          : `${counted(fresh.length, "triangle")} came`;
      return html`${plane(VILLAGE, drawing, { look: (row) => (woken.includes(row) ? "anchor" : "faint") })}
      <div class="queue"><span>Next to wake, and at what τ</span>
        <ol>${queue.map(([row, threshold]) => html`<li class=${woken.includes(row) ? "woken" : ""}><b>${letter(row)}</b> ${threshold}</li>`)}</ol></div>
      ${slider("τ", tau, { max: 14 }, (tau) => update(move(tau)))}
      ${reading(hasMoved ? html`<b>${woken.length} of ${VILLAGE.length}</b> anchors woke${who}, and ${change}.` : "Lower τ one step at a time, and watch the head of the queue.")}`;
    },
  );
}
