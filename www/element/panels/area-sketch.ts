/** Lies over the picture while a box is dragged out on it. It keeps only that box. */
import { html, type TemplateResult } from "lit-html";
import type { Pixel } from "../../render/geometry/viewport.ts";
import type { Language } from "../text/language.ts";

/** A box of fewer CSS pixels than this, across or down, was a slip. */
const LEAST_SIDE = 5;

export interface AreaSketchProps {
  language: Language;
  onDrawn(corners: Pixel[]): void;
  onCancel(): void;
}

export class AreaSketch {
  readonly #onChange: () => void;
  #corners: [Pixel, Pixel] | undefined;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  #set(corners: [Pixel, Pixel] | undefined): void {
    this.#corners = corners;
    this.#onChange();
  }

  render({ language, onDrawn, onCancel }: AreaSketchProps): TemplateResult {
    const pixelOf = ({ offsetX, offsetY }: PointerEvent): Pixel => [offsetX, offsetY];
    const begin = (event: PointerEvent) => {
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
      this.#set([pixelOf(event), pixelOf(event)]);
    };
    const move = (event: PointerEvent) => {
      if (this.#corners) this.#set([this.#corners[0], pixelOf(event)]);
    };
    const end = () => {
      const corners = this.#corners;
      const isLong = (axis: number) =>
        corners && Math.abs(corners[1][axis] - corners[0][axis]) >= LEAST_SIDE;
      this.#set(undefined);
      if (corners && isLong(0) && isLong(1)) onDrawn(corners);
    };
    const [[x, y], [right, bottom]] = this.#corners ?? [
      [0, 0],
      [0, 0],
    ];
    return html`<svg class="sketch" aria-hidden="true" @pointerdown=${begin} @pointermove=${move} @pointerup=${end}
        @pointercancel=${() => this.#set(undefined)}><path class="brush" d="M${x},${y}H${right}V${bottom}H${x}Z" /></svg>
      <div class="sketch-hint empty card" role="status">${language.say("drawHint")}
        <button type="button" @click=${onCancel}>${language.say("cancel")}</button></div>`;
  }
}
