/** Adding a condition: the form, and the box that is drawn on the picture. It loads on demand. */
import type { TemplateResult } from "lit-html";
import type { Pixel } from "../../render/geometry/viewport.ts";
import { type AttributeSummary, summariseAttributes } from "../data/attributes.ts";
import { NameSearch } from "../data/name-search.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import { AreaSketch } from "../panels/area-sketch.ts";
import { ConditionForm, type ConditionFormProps } from "../panels/condition-form.ts";
import { areaBetween, canHaveArea } from "../session/area.ts";
import { speedUnitFor } from "../session/chips.ts";
import { memo } from "../session/memo.ts";
import type { Session } from "../session/session.ts";
import type { ViewState } from "../session/view-state.ts";
import { knowsSpeeds } from "../text/speeds.ts";
import { roundStep } from "../text/units.ts";
import { type DemandListener, OnDemand } from "./on-demand.ts";

/** In knots or km/h, what parts going somewhere from drifting, or from the jitter of a receiver. */
const UNDER_WAY = 2;

/** How far the adding has come. */
export type Adding = "choosing" | "drawing" | undefined;

function speedProps({ dataset, state }: Session): ConditionFormProps["speed"] {
  if (!dataset.sampling) return undefined;
  const unit = speedUnitFor(dataset);
  const hasChoice = knowsSpeeds(dataset.units);
  // With no units to go by, one who moves covers a radius between fixes.
  const pace = state.settings.radius.amount / dataset.sampling.step / unit.size;
  return { unit, hasChoice, usual: hasChoice ? UNDER_WAY : roundStep(pace) || 1 };
}

export class ConditionEditor {
  readonly #session: Session;
  readonly #namesIn = memo((dataset: ShownDataset) => new NameSearch(dataset));
  readonly #form: ConditionForm;
  readonly #sketch: AreaSketch;
  readonly #attributes: OnDemand<AttributeSummary[]>;
  readonly #moveOn: (adding: Adding) => void;

  constructor(session: Session, listener: DemandListener, moveOn: (adding: Adding) => void) {
    this.#session = session;
    this.#form = new ConditionForm(listener.loaded);
    this.#sketch = new AreaSketch(listener.loaded);
    this.#attributes = new OnDemand(() => summariseAttributes(session.dataset.loaded), listener);
    this.#moveOn = moveOn;
  }

  reset(): void {
    this.#form.reset();
  }

  readonly #add = (state: ViewState): void => {
    this.#moveOn(undefined);
    this.#session.ask(state);
  };

  #areaBetween(corners: Pixel[]) {
    const { scene, dataset } = this.#session;
    return areaBetween(corners, scene.camera, dataset.pointData.layout);
  }

  form(): TemplateResult {
    const session = this.#session;
    const { dataset, picture, presentation } = session.state;
    const { language } = presentation;
    const { width, height } = session.scene.camera;
    const countOf = (row: number) => picture?.drawn.counts[row] ?? 0;
    const area = {
      inView: () =>
        this.#areaBetween([
          [0, 0],
          [width, height],
        ]),
      onDraw: () => this.#moveOn("drawing"),
    };
    return this.#form.render({
      language,
      conditions: dataset.conditions,
      speed: speedProps(session),
      area: canHaveArea(dataset.pointData.layout) ? area : undefined,
      attributes: this.#attributes.value,
      search: {
        searched: dataset,
        find: (text) => this.#namesIn(dataset).find(text, countOf),
        nameOf: (row) => dataset.name(row, language),
        countOf,
      },
      idOf: (row) => String(dataset.idOf(row)),
      onAdd: this.#add,
    });
  }

  sketch(): TemplateResult {
    return this.#sketch.render({
      language: this.#session.state.presentation.language,
      onDrawn: (corners) => this.#add({ area: this.#areaBetween(corners) }),
      onCancel: () => this.#moveOn(undefined),
    });
  }
}
