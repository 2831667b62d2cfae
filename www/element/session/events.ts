/** The events of `<perdure-view>`. None bubbles. */
import type { Delta } from "../../api/batch.ts";
import type { Id } from "../../api/types.ts";
import type { FullQuery } from "../data/queries.ts";

export interface ChangeDetail extends FullQuery {
  /** The number of results, unless a later event will bring it. */
  count: bigint | undefined;
  /** How many of them are drawn. */
  drawn: number;
  /** The change to those drawn. Absent if only the count is new, and for a live feed. */
  delta: Delta | undefined;
  /** Whether the delta starts from nothing, as it does for other data, patterns or windows. */
  isFresh: boolean;
  /** The id of a member of the delta. */
  idOf(row: number): Id;
}

export interface RowsDetail {
  /** One for a point, several for a pattern, and none for nothing. */
  rows: number[];
  names: string[];
  /** The row numbers, if the data has no ids. */
  ids: Id[];
  /** For tracks and contact lists: when the meeting began and ended, if it is a drawn result. */
  start?: number;
  end?: number;
}

export interface AlertDetail {
  ids: Id[];
  names: string[];
  start: number;
  /** Present once it has ended. */
  end?: number;
}

export interface ViewDetails {
  /** The first picture of some data is drawn. */
  ready: undefined;
  /** The results have changed. */
  change: ChangeDetail;
  hover: RowsDetail;
  select: RowsDetail;
  /** In a live feed of tracks, a result has lasted tau. */
  matured: AlertDetail;
  /** In a live feed of tracks, a result that had matured has ended. */
  ended: AlertDetail;
  /** Something that `save` returns has changed. */
  statechange: undefined;
  /** Preventing the default keeps the message off the screen. */
  error: Error;
}

export type ViewEvents = { [Name in keyof ViewDetails]: CustomEvent<ViewDetails[Name]> };

/** Returns false if a listener prevented the default. */
export type Emit = <Name extends keyof ViewDetails>(
  name: Name,
  detail: ViewDetails[Name],
) => boolean;
