/** The entry `perdure/element`. Importing it defines `<perdure-view>`. */
import { PerdureView } from "./view.ts";

export { PerdureError } from "../api/error.ts";
export type { ViewProperties } from "./attributes.ts";
export type { Wording } from "./dataset.ts";
export type { ViewFormat } from "./downloads.ts";
export type { ChangeDetail, RowsDetail, ViewEvents } from "./events.ts";
export type { Feed, LiveOptions } from "./live.ts";
export type { ViewData, ViewSource } from "./source.ts";
export type { SavedView, ViewState } from "./state.ts";
export { type LoadOptions, PerdureView } from "./view.ts";

declare global {
  interface HTMLElementTagNameMap {
    "perdure-view": PerdureView;
  }
}

if (globalThis.customElements && !customElements.get("perdure-view")) {
  customElements.define("perdure-view", PerdureView);
}
