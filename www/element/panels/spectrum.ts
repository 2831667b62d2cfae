/** The count-against-tau chart over the tau slider, worked out when nothing else is wanted. */
import { html, svg, type TemplateResult } from "lit-html";
import type { WorkerGraph } from "../../api/worker.ts";
import { LatestTask } from "../session/latest-task.ts";
import type { Settings } from "../session/settings.ts";
import { showCount } from "../text/units.ts";

const BARS = 48;
/** Bars are counted from the right, where it is cheap, this many in a pass. */
const PASS = 12;
/** A pass that takes more milliseconds than this ends the chart there. */
const GIVE_UP = 6000;

export class Spectrum {
  /** From tau 0 up. Empty where not known. */
  #counts: (bigint | undefined)[] = [];
  readonly #onChange: () => void;
  readonly task = new LatestTask<void>(() => this.#onChange());

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  /** Brings the bars up to date with everything but tau. */
  refresh(graph: WorkerGraph, settings: Settings, mostTau: number): void {
    this.task.want({ ...settings, tau: mostTau }, async (cancelled) => {
      for (let end = BARS; end > 0; end -= PASS) {
        const taus = Array.from(
          { length: PASS },
          (_, at) => ((end - PASS + at + 0.5) * mostTau) / BARS,
        );
        const signal = AbortSignal.any([cancelled, AbortSignal.timeout(GIVE_UP)]);
        const counts = await graph.spectrum(settings, taus, { signal }).catch(() => undefined);
        if (cancelled.aborted) return;
        this.#counts.length = BARS;
        if (!counts) return void this.#counts.fill(undefined, 0, end);
        this.#counts.splice(end - PASS, PASS, ...counts);
        this.#onChange();
      }
    });
  }

  /** `position` is where tau stands, from 0 to 1. */
  render(position: number): TemplateResult {
    const height = (count: bigint) => Math.log(1 + Number(count));
    const most = this.#counts.reduce<bigint>(
      (most, count) => (count && count > most ? count : most),
      1n,
    );
    const bars = Array.from(this.#counts, (count, at) => {
      const share = count === undefined ? 1 : height(count) / height(most);
      const kind =
        count === undefined ? "unknown" : at + 0.5 >= position * BARS ? "within" : "beyond";
      return svg`<rect class=${kind} x=${at + 0.08} y=${1 - share} width="0.84" height=${share} />`;
    });
    return html`<div class="spectrum">
      <svg viewBox="0 0 ${BARS} 1" preserveAspectRatio="none" role="img"
        aria-label="The count falls as τ rises, from ${showCount(most)} at most">${bars}</svg>
      <span aria-hidden="true">count by τ, log scale</span>
    </div>`;
  }
}
