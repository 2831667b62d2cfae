/** What `live` takes for things that move, and what it gives. */

import type { FixRows } from "../../api/feed-types.ts";
import type { TableOptions } from "../../api/table.ts";
import type { Time } from "../../api/types.ts";
import type { GivenConditions } from "../data/conditions.ts";
import type { FixForm, SkippedFix } from "../data/fix-reader.ts";
import type { ViewSource } from "../data/source.ts";
import type { AlertDetail } from "../session/events.ts";
import type { ViewState } from "../session/view-state.ts";
import type { Wording } from "../text/words.ts";

export interface LiveTrackOptions
  extends Pick<ViewState, "pattern" | "eps" | "bridge" | "edges" | "timeZone">,
    Required<Pick<ViewState, "radius" | "tau" | "maxGap">>,
    GivenConditions,
    Partial<FixForm> {
  kind: "tracks";
  /** How much history the sliders work on. The default is ten times `tau`, or four gaps if longer. */
  keep?: string | number;
  /** How long before the clock a row may be, and still be taken. The default is 0. */
  lateness?: string | number;
  /** How far a row may move the clock. */
  maxJump?: string | number;
  /** How the rows are read. */
  columns?: TableOptions;
  wording?: Wording;
}

export interface Alerted {
  matured: AlertDetail[];
  ended: AlertDetail[];
  /** The rows that were passed over, in order. */
  skipped: SkippedFix[];
}

/**
 * Fixes that the element draws as they come. Calls apply in the order that they were made. It ends
 * when the element shows other data, or is removed.
 */
export interface TrackFeed {
  /** Takes what `data` takes. */
  push(rows: ViewSource | FixRows): Promise<Alerted>;
  /** Moves the clock on, by any amount. */
  advance(time: Time): Promise<Alerted>;
  /** What has matured and not ended, under the present settings. */
  ongoing(): Promise<AlertDetail[]>;
  /** No more will come, so everything ends. */
  finish(): Promise<Alerted>;
}
