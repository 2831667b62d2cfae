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

/** For each property of the element that goes both ways, its trait. */
const TRAITS = {
  pattern: "pattern",
  radius: "radius",
  tau: "tau",
  eps: "eps",
  bridge: "bridge",
  selection: "_rows",
} as const;
const LINKS = Object.entries(TRAITS) as [keyof typeof TRAITS, string][];

const isSame = (a: unknown, b: unknown) => JSON.stringify(a ?? null) === JSON.stringify(b ?? null);

function link(view: PerdureView, model: Model): () => void {
  const setView = () => {
    for (const [property, trait] of LINKS) {
      const value = model.get(trait);
      const isSet = value !== null || property === "selection";
      if (isSet && !isSame(value, view[property])) Object.assign(view, { [property]: value });
    }
  };
  let isTelling = false;
  const follow = () => isTelling || setView();
  const tell = () => {
    isTelling = true;
    for (const [property, trait] of LINKS) {
      if (!isSame(view[property], model.get(trait))) model.set(trait, view[property] ?? null);
    }
    isTelling = false;
    model.save_changes();
  };
  setView();
  for (const [, trait] of LINKS) model.on(`change:${trait}`, follow);
  view.addEventListener("ready", tell);
  view.addEventListener("statechange", tell);
  return () => {
    for (const [, trait] of LINKS) model.off(`change:${trait}`, follow);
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
