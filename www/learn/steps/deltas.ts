/** Step 8: the anchors' thresholds as two queues, and the lifespans that they come from. */
import { html } from "lit-html";
import type { Group } from "../../api/batch.ts";
import type { Graph, View } from "../../api/graph.ts";
import { type Dot, dot, letter } from "../../app/link.ts";
import { graphOn, nameOf, results, traced, valuesOf } from "../engine.ts";
import { edgeKey, edges } from "../kit/edges.ts";
import { type Exercise, exercise, type Verdict } from "../kit/exercise.ts";
import { figure, options, reading, slider } from "../kit/figure.ts";
import { lives } from "../kit/lives.ts";
import { plane, shape } from "../kit/plane.ts";
import { counted, listed } from "../words.ts";

export const DOTS: Dot[] = [
  dot(16, 36, 0, 16),
  dot(34, 47, 1, 19),
  dot(36, 22, 3, 13),
  dot(56, 37, 5, 18),
  dot(60, 10, 8, 20),
  dot(81, 25, 12, 20),
  dot(78, 49, 2, 15),
  dot(13, 9, 9, 17),
];
export const RADIUS = 30;
export const FIRST_TAU = 8;
const H = 7;

export const EXERCISE: Exercise = {
  task: `With τ at ${FIRST_TAU}, drag the ends of the bars until H alone is the first to wake as τ falls.`,
  answer:
    "Drag the start of H to 6. ACH then lasts 7, which is more than F’s 6 and still short of τ. A later end for H does nothing, since C ends first.",
};

/** What one move of tau did. */
interface Change {
  woken: number[];
  added: string[];
  removed: number;
}

/** The way that tau must move to wake an anchor. Each has its queue. */
type Way = "falling" | "rising";

interface Waiting {
  anchor: number;
  way: Way;
  threshold: number;
}

/** One view of the engine, and what its deltas and its trace have said so far. */
class TracedView {
  readonly shown = new Map<string, number[]>();
  readonly #thresholds = new Map<number, Record<Way, number>>();
  readonly #graph: Graph;
  readonly #view: View;

  constructor(dots: Dot[], tau: number) {
    this.#graph = graphOn(dots);
    this.#view = this.#graph.view({ radius: RADIUS });
    // The trace gives an anchor's threshold only when it wakes, and at 0 they all do.
    this.move(0);
    this.move(tau);
  }

  move(tau: number): Change {
    const { value: delta, steps } = traced(() => this.#view.update({ tau }));
    const { added, removed } = delta;
    for (const { members } of removed) this.shown.delete(nameOf(members));
    for (const { members } of added) this.shown.set(nameOf(members), members);
    const woken = valuesOf(steps, "woken");
    for (const [row, falling, rising] of woken) this.#thresholds.set(row, { falling, rising });
    return {
      woken: woken.map(([row]) => row),
      added: [...added].map(({ members }) => nameOf(members)),
      removed: removed.length,
    };
  }

  /** Those who wait for tau to move one way, the first to wake first. */
  queue(way: Way): Waiting[] {
    const order = way === "falling" ? -1 : 1;
    return [...this.#thresholds]
      .map(([anchor, thresholds]) => ({ anchor, way, threshold: thresholds[way] }))
      .filter(({ threshold }) => threshold >= 0 && threshold < Infinity)
      .sort((a, b) => order * (a.threshold - b.threshold));
  }

  free(): void {
    this.#graph.free();
  }
}

function judge(queue: Waiting[], tau: number): Verdict {
  if (tau !== FIRST_TAU) return { isRight: false, why: `Put τ back to ${FIRST_TAU}.` };
  const own = queue.find(({ anchor }) => anchor === H);
  if (!own) return { isRight: false, why: "H anchors no triangle that is still to be shown." };
  const rival = queue.find(({ anchor }) => anchor !== H);
  return {
    isRight: !rival || own.threshold > rival.threshold,
    why: `H wakes at ${own.threshold}${rival ? `, and ${letter(rival.anchor)} at ${rival.threshold}` : ""}.`,
  };
}

function news({ woken, added, removed }: Change): unknown {
  const who = woken.length > 0 ? ` (${listed(nameOf(woken))})` : "";
  const change =
    removed > 0
      ? `removed ${counted(removed, "triangle")}`
      : `added ${counted(added.length, "triangle")}`;
  return html`<b>${woken.length} of ${DOTS.length}</b> anchors woke${who}, which ${change}. `;
}

function reason({ anchor, way, threshold }: Waiting, { members, start, end }: Group): string {
  const move = way === "falling" ? "fall to" : "rise past";
  return `${letter(anchor)} waits for τ to ${move} ${threshold}, since ${nameOf(members)} (yellow) lasts from ${start} to ${end}.`;
}

interface State {
  dots: Dot[];
  tau: number;
  change?: Change;
  /** The anchor whose threshold is explained, if not the first to wake. */
  picked?: Pick<Waiting, "anchor" | "way">;
}

export function deltas(): void {
  let tracedView = new TracedView(DOTS, FIRST_TAU);
  figure<State>(
    "deltas",
    { dots: DOTS, tau: FIRST_TAU },
    ({ dots, tau, change, picked }, update) => {
      const restart = (dots: Dot[], tau: number) => {
        tracedView.free();
        tracedView = new TracedView(dots, tau);
        update({ dots, tau, change: undefined });
      };
      const { shown } = tracedView;
      const [falling, rising] = [tracedView.queue("falling"), tracedView.queue("rising")];
      const all = [...falling, ...rising];
      const next =
        all.find(({ anchor, way }) => anchor === picked?.anchor && way === picked.way) ?? all.at(0);
      const awaited = results(dots, { radius: RADIUS, tau: 0 }).find(
        ({ members, durability }) => members[0] === next?.anchor && durability === next.threshold,
      );
      const drawing = [
        awaited && shape(dots, awaited.members, "waiting"),
        edges(dots, { radius: RADIUS, tau }),
        [...shown].map(([name, members]) =>
          shape(dots, members, change?.added.includes(name) ? "strong" : ""),
        ),
      ];
      const className = (row: number) =>
        row === next?.anchor ? "anchor" : awaited?.members.includes(row) ? "on" : "";
      const queue = (label: string, waiting: Waiting[], when: string) =>
        options(
          waiting.length > 0 ? label : `${label}, nobody wakes`,
          waiting.map((key) => ({ key, text: `${letter(key.anchor)} ${when} ${key.threshold}` })),
          next,
          (picked) => update({ picked }),
        );
      return html`<div class="pair">${plane(dots, drawing, { className })}
        ${lives(dots, { className, common: awaited, onChange: (dots) => restart(dots, tau) })}</div>
      ${edgeKey()}
      ${slider("τ", tau, { max: 12 }, (tau) => update({ tau, change: tracedView.move(tau), picked: undefined }))}
      ${queue("As τ falls", falling, "at")}
      <div class="options spread">${queue("As τ rises", rising, "past")}
        <button type="button" @click=${() => restart(DOTS, FIRST_TAU)}>Start again</button></div>
      ${reading([change && news(change), next && awaited ? reason(next, awaited) : "There is no triangle, so both queues are empty."])}
      ${exercise(EXERCISE, () => judge(falling, tau))}`;
    },
  );
}
