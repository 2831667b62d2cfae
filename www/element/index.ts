/** The entry `perdure/element`. Importing it defines `<perdure-view>`. */
import { PerdureView } from "./host/view.ts";

export { PerdureError } from "../api/error.ts";
export type { OutlineSource } from "../render/map/ground.ts";
export type { Basemap } from "../render/map/tiles.ts";
export type { RowFilter } from "./data/filter.ts";
export type {
  ContactData,
  InputData,
  TrackData,
  ViewData,
  ViewSource,
  VisitData,
} from "./data/source.ts";
export type { Feed } from "./drivers/stream-driver.ts";
export type { ViewProperties } from "./host/attributes.ts";
export type { Alerted, LiveTrackOptions, TrackFeed } from "./host/live-options.ts";
export { type LoadOptions, PerdureView } from "./host/view.ts";
export type { AlertDetail, ChangeDetail, RowsDetail, ViewEvents } from "./session/events.ts";
export type { ViewFormat } from "./session/formats.ts";
export type { LiveOptions } from "./session/prepare.ts";
export type { SavedView, ViewState } from "./session/view-state.ts";
export { STRINGS, type Strings } from "./text/strings.ts";
export type { Wording } from "./text/words.ts";

declare global {
  interface HTMLElementTagNameMap {
    "perdure-view": PerdureView;
  }
}

if (globalThis.customElements && !customElements.get("perdure-view")) {
  customElements.define("perdure-view", PerdureView);
}
