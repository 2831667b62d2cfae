/** The matrix or the storyline, in the map's place. It keeps only its size and where the pointer is. */
import { html, nothing, type TemplateResult } from "lit-html";
import { createRef, ref } from "lit-html/directives/ref.js";
import type { Chart, Room } from "../../render/charts/chart.ts";
import { canvasPen } from "../../render/pen/pens.ts";
import type { Theme } from "../../render/state/theme.ts";
import type { Depiction } from "../session/charts.ts";
import type { ViewState } from "../session/view-state.ts";
import { legend, tooltipPlace } from "./overlays.ts";

export interface SheetProps {
  /** What it shows, for those who cannot see it. */
  label: string;
  depict(room: Room): Depiction | undefined;
  theme(): Theme;
  /** The controls beneath it. */
  tools: unknown;
  isStale: boolean;
  onChange(state: ViewState): void;
}

/** A pixel of the canvas, and the same place as shares of the sheet. */
interface Pointer {
  pixel: [number, number];
  x: number;
  y: number;
}

export class Sheet {
  readonly #onChange: () => void;
  readonly #canvas = createRef<HTMLCanvasElement>();
  readonly #resizer: ResizeObserver;
  #room: Room | undefined;
  #pointer: Pointer | undefined;
  #painted: { chart?: Chart; theme?: Theme; canvas?: HTMLCanvasElement } = {};

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.#resizer = new ResizeObserver(([{ contentRect }]) => {
      this.#room = { width: Math.floor(contentRect.width), height: Math.floor(contentRect.height) };
      onChange();
    });
  }

  get isMeasured(): boolean {
    return this.#room !== undefined;
  }

  readonly #watch = (area: Element | undefined): void => {
    this.#resizer.disconnect();
    if (area) this.#resizer.observe(area);
  };

  #paint(chart: Chart, theme: Theme): void {
    const canvas = this.#canvas.value;
    const painted = this.#painted;
    if (
      !canvas ||
      (painted.chart === chart && painted.theme === theme && painted.canvas === canvas)
    )
      return;
    this.#painted = { chart, theme, canvas };
    canvas.width = Math.round(chart.width * devicePixelRatio);
    canvas.height = Math.round(chart.height * devicePixelRatio);
    chart.draw(canvasPen(canvas, devicePixelRatio), theme);
  }

  #point(pointer: Pointer | undefined): void {
    this.#pointer = pointer;
    this.#onChange();
  }

  #picture({ chart, explain }: Depiction, props: SheetProps): TemplateResult {
    const spotAt = (pixel: Pointer["pixel"] | undefined) => {
      const place = pixel && chart.spotAt(pixel);
      return place && explain(...place);
    };
    const move = ({ offsetX, offsetY, clientX, clientY, target }: PointerEvent) => {
      const sheet = (target as Element).closest(".sheet") as Element;
      const { left, top, width, height } = sheet.getBoundingClientRect();
      this.#point({
        pixel: [offsetX, offsetY],
        x: (clientX - left) / width,
        y: (clientY - top) / height,
      });
    };
    const click = ({ offsetX, offsetY }: MouseEvent) =>
      props.onChange(spotAt([offsetX, offsetY])?.state ?? { selection: null });
    const pointer = this.#pointer;
    const spot = spotAt(pointer?.pixel);
    const [title, ...lines] = spot?.lines ?? [];
    // The canvas is there once this render has ended.
    queueMicrotask(() => this.#paint(chart, props.theme()));
    return html`<canvas role="img" aria-label=${props.label} ?data-stale=${props.isStale} ${ref(this.#canvas)}
        .style=${`width: ${chart.width}px; height: ${chart.height}px; cursor: ${spot?.state ? "pointer" : "auto"}`}
        @pointermove=${move} @pointerleave=${() => this.#point(undefined)} @click=${click}></canvas>
      ${pointer && title ? html`<div class="tooltip card" part="tooltip" role="tooltip" .style=${tooltipPlace(pointer)}><b>${title}</b>${lines.map((line) => html`<span>${line}</span>`)}</div>` : nothing}`;
  }

  render(props: SheetProps, isMatrix: boolean): TemplateResult {
    const depiction = this.#room && props.depict(this.#room);
    const contents = html`<div class="sheet-area" tabindex="0" role="group" aria-label=${props.label} ${ref(this.#watch)}>${depiction && this.#picture(depiction, props)}</div>
      <div class="sheet-foot">${props.tools}${depiction && legend(depiction.legend)}<small>${depiction?.note}</small></div>`;
    return isMatrix
      ? html`<div class="sheet" part="matrix">${contents}</div>`
      : html`<div class="sheet" part="storyline">${contents}</div>`;
  }
}
