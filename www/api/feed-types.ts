/** What a stream of tracks, contacts or visits is given, and what it reports. */
import type { Conditions } from "./conditions.ts";
import type {
  Attributes,
  ContactQuery,
  Contacts,
  Id,
  Labels,
  Query,
  StreamEvent,
  StreamEvents,
  Time,
  Tracks,
  Visits,
  WithUnits,
} from "./types.ts";

interface CommonOptions extends Conditions, Pick<Labels, "timeUnit" | "lengthUnit" | "hasDates"> {
  /** How long before the clock a row may be, and still be taken. The default is 0. */
  lateness?: number | string;
  /**
   * How far a row may move the clock. The default is 1,000 times the greatest of `maxGap`, `tau`,
   * `bridge`, `lateness` and the longest contact or visit so far.
   */
  maxJump?: number | string;
}

export type TrackFeedOptions = CommonOptions &
  WithUnits<Omit<Query, "window">> &
  Pick<Tracks, "kind" | "dim" | "metric"> & {
    /** Over a longer gap an entity is absent, so one that falls silent holds events back so long. */
    maxGap: number | string;
  };

export type ListFeedOptions<Kind> = CommonOptions &
  WithUnits<Omit<ContactQuery, "window">> & { kind: Kind };

/** Any pattern works but the scored pairs. */
export type FeedOptions = TrackFeedOptions | ListFeedOptions<"contacts" | "visits">;

export type FixRows = Pick<Tracks, "ids" | "times" | "coords"> & { attributes?: Attributes };
export type ContactRows = Omit<Contacts, "kind"> & { attributes?: Attributes };
export type VisitRows = Omit<Visits, "kind"> & { attributes?: Attributes };
export type FeedRows = FixRows | ContactRows | VisitRows;

export interface RefusedRow {
  /** Its place in its push, from 0. */
  row: number;
  reason:
    | "late"
    | "too_far_ahead"
    | "repeated_time"
    | "unreadable_time"
    | "impossible_coordinate"
    | "end_before_start"
    | "same_ids"
    | "no_id"
    | "no_place";
  detail: string;
}

export interface FeedEvents<Key = Id> extends StreamEvents<Key> {
  /** The rows that were passed over, in order. */
  skipped: RefusedRow[];
}

/**
 * Reports each result when it has lasted tau, and again when it has ended, and takes nothing back.
 * Over a whole run, those that end are what `list` gives for the rows that were taken.
 */
export interface FeedStream<Rows = FeedRows, Key extends Id = Id> extends Disposable {
  /** The latest time that was pushed or advanced to. */
  readonly clock: number;
  /** The time before which everything is known. */
  readonly horizon: number;
  /** Takes rows in any order. One that is bad, late or too far ahead is reported and passed over. */
  push(rows: Rows): FeedEvents<Key>;
  /** Moves the clock on, by any amount. A time before the clock changes nothing. */
  advance(time: Time): FeedEvents<Key>;
  /** What has matured and not ended, by start. */
  ongoing(): StreamEvent<Key>[];
  /** No more will come, so everything ends. */
  finish(): FeedEvents<Key>;
  /** Safe to repeat. */
  free(): void;
}
