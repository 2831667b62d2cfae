/** The front end of the Python widget, as anywidget asks for it. */
import type { PerdureView } from "../element/index.ts";
import { fill, type Parcel } from "./mount.ts";

interface Model {
  get(name: string): unknown;
  set(name: string, value: unknown): void;
  save_changes(): void;
  on(event: string, listener: () => void): void;
  off(event: string, listener: () => void): void;
}

/** The traits that are properties of the element, and fields of its `change` events. */
const SLIDERS = ["pattern", "radius", "tau", "eps", "bridge"] as const;

/** Makes the element and the model follow each other. Returns what ends that. */
function link(view: PerdureView, model: Model): () => void {
  let isTelling = false;
  const tell = (traits: [string, unknown][]) => {
    isTelling = true;
    for (const [trait, value] of traits) model.set(trait, value ?? null);
    isTelling = false;
    model.save_changes();
  };
  view.addEventListener("change", ({ detail }) =>
    tell(SLIDERS.map((name) => [name, detail[name]])),
  );
  view.addEventListener("select", () => tell([["_rows", view.selection]]));

  const listeners = [...SLIDERS, "_rows"].map((trait) => {
    const property = trait === "_rows" ? "selection" : trait;
    const follow = () => isTelling || Object.assign(view, { [property]: model.get(trait) });
    if (model.get(trait) !== null) follow();
    model.on(`change:${trait}`, follow);
    return { trait, follow };
  });
  return () => {
    for (const { trait, follow } of listeners) model.off(`change:${trait}`, follow);
  };
}

async function render({ model, el }: { model: Model; el: HTMLElement }): Promise<() => void> {
  const view = document.createElement("perdure-view");
  view.style.height = model.get("height") as string;
  // Otherwise the notebook takes the keys that are typed in the element for its own shortcuts.
  el.dataset.lmSuppressShortcuts = "true";
  el.append(view);
  await fill(view, model.get("_parcel") as Parcel);
  return link(view, model);
}

export default { render };
