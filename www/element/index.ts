/** The entry `perdure/element`. Importing it defines `<perdure-view>`. */
import { PerdureView } from "./view.ts";

export type { ViewData, Wording } from "./dataset.ts";
export { type LoadOptions, PerdureView } from "./view.ts";

declare global {
  interface HTMLElementTagNameMap {
    "perdure-view": PerdureView;
  }
}

if (globalThis.customElements && !customElements.get("perdure-view")) {
  customElements.define("perdure-view", PerdureView);
}
