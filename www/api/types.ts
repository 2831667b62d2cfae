/** What callers pass in. */
import type { Note } from "./notes.ts";
import type { Pattern } from "./patterns.ts";

export type { Pattern } from "./patterns.ts";

/** `haversine` takes (longitude, latitude) in degrees, and a radius in metres. */
export type MetricName =
  "euclidean" | "manhattan" | "chebyshev" | `minkowski:${number}` | "cosine" | "haversine";

/** The distance between two rows. It must be symmetric and obey the triangle inequality. */
export type Distance = (i: number, j: number) => number;

export type Id = string | number | bigint;

export interface Points {
  /** `dim` numbers for each point, row after row. */
  coords: ArrayLike<number>;
  dim: number;
  starts: ArrayLike<number>;
  ends: ArrayLike<number>;
  /** Rows with one id at one position, whose lifespans overlap or touch, are one point. */
  ids?: ArrayLike<Id>;
  /** The default is `euclidean`. */
  metric?: MetricName;
}

/** Points under a caller's own distance, which makes coordinates optional. */
export interface CustomPoints extends Omit<Points, "coords" | "dim" | "metric"> {
  coords?: ArrayLike<number>;
  dim?: number;
  metric: Distance;
}

/**
 * Points may say their kind. That is no field of `Points`, so that a table of any kind still has
 * that type.
 */
export interface OfPoints {
  kind?: "points";
}

/** Things that move in straight lines between their fixes. Each row is a fix, in any order. */
export interface Tracks {
  kind: "tracks";
  ids: ArrayLike<Id>;
  times: ArrayLike<number>;
  /** `dim` numbers for each fix, row after row. */
  coords: ArrayLike<number>;
  dim: number;
  /** The default is `euclidean`. */
  metric?: "euclidean" | "haversine";
  /** Over a longer gap between fixes an entity is absent. The default is five usual steps. */
  maxGap?: number;
  /** Rows before which their entity is absent, however close its previous fix is. */
  breaks?: ArrayLike<number>;
}

/** Who was in contact with whom, and when. Each row is a contact, and has no direction. */
export interface Contacts {
  kind: "contacts";
  sources: ArrayLike<Id>;
  targets: ArrayLike<Id>;
  starts: ArrayLike<number>;
  ends: ArrayLike<number>;
}

/** Who was at which named place, and when. Two entities are in contact while both are at one. */
export interface Visits {
  kind: "visits";
  ids: ArrayLike<Id>;
  places: ArrayLike<Id>;
  starts: ArrayLike<number>;
  ends: ArrayLike<number>;
}

export type Input = (Points & OfPoints) | Tracks | Contacts | Visits;

export type TimeUnit = "ms" | "s" | "min" | "h" | "d" | "w" | "y";
export type LengthUnit = "m" | "km" | "mi" | "nmi";

/** A blank is `null`, `undefined`, NaN or `""`. */
export type AttributeValue = string | number | bigint | boolean | Date | null | undefined;

/** For each name, a value for each row. */
export type Attributes = Readonly<Record<string, ArrayLike<AttributeValue>>>;

/** What may be known of an input besides its rows. A table has all of it. */
export interface Labels {
  /** A name to show for each row. An entity has the first that one of its rows has. */
  names?: string[];
  /** What else is known of each row. These arrays are not copied until a call names them. */
  attributes?: Attributes;
  /** What the times count. `"ms"` stands for dates, unless `hasDates` is false. */
  timeUnit?: TimeUnit | null;
  /** What the times count since 1970, if they are plain numbers that look like Unix times. */
  unixUnit?: "s" | "ms" | "us" | "ns" | null;
  /** What coordinates in a plane count. */
  lengthUnit?: LengthUnit | null;
  /** Whether the times are milliseconds since 1970. */
  hasDates?: boolean;
  /** What was chosen, assumed or skipped in reading it. */
  noteDetails?: Note[];
}

/** An input of any kind, with its labels. Graphs and exports are made from one. */
export type Dataset = ((Points & OfPoints) | WithUnits<Tracks> | Contacts | Visits) & Labels;

/** A date may be a `Date`, or text such as `"2024-05-04 9:30"`. */
export type Time = number | string | Date;

/** The same fields, where a length or a duration may also be text such as `"300m"` or `"5min"`. */
export type WithUnits<Fields> =
  | Fields
  | {
      [Name in keyof Fields]: Name extends "radius" | "tau" | "bridge" | "maxGap"
        ? Fields[Name] | string
        : Name extends "window"
          ? readonly [from: Time, to: Time] | Fields[Name]
          : Fields[Name];
    };

export interface Query {
  /** The default is `triangle`. */
  pattern?: Pattern;
  /** Points at most this far apart are adjacent. */
  radius: number;
  /** How long a result must last, in the unit of the times. */
  tau: number;
  /**
   * From 0 (exact, the default) to 1: admits some results up to `radius * (1 + eps)`. On tracks,
   * it joins two contacts of a pair that stayed so near in between.
   */
  eps?: number;
  /** Joins the contacts of a pair that are at most this long apart. Points take none. */
  bridge?: number;
  /** Clips every lifespan to `[from, to]` first. */
  window?: readonly [from: number, to: number];
}

/** A contact list has no positions, and so takes no radius and no eps. */
export type ContactQuery = Omit<Query, "radius" | "eps">;

/** A query of any kind of input. */
export type AnyQuery = Omit<Query, "radius"> & { radius?: number };

/** A query whose tau comes from elsewhere. */
export type SpectrumQuery<Q = Query> = Omit<Q, "tau"> & { tau?: number };

/** Where and when the results of a query are. */
export interface Survey {
  /** For each row of points, or each entity, the number of results that it is in. */
  pointCounts: Float64Array;
  /** For each of the times, the number of results whose lifespan holds it. */
  alive: Float64Array;
}

export interface ViewOptions extends Omit<Query, "tau"> {
  /** An update that would leave more results than this is refused. The default is 5,000,000. */
  limit?: number;
}

/** What is left out stays as it is. */
export interface Update {
  tau?: number;
  eps?: number;
  radius?: number;
  bridge?: number;
  /** The view's `limit`, from this update on. */
  limit?: number;
}

/** A stream is exact, which suits every `eps`. It takes no aggregate pair and no group. */
export interface StreamOptions extends Omit<Query, "window" | "bridge"> {
  dim: number;
  metric?: MetricName;
}

export interface StreamEvent<Key = Id> {
  /** The members, in the order that the pattern gives. */
  ids: Key[];
  start: number;
  /** Present once the pattern has ended. */
  end?: number;
}

export interface StreamEvents<Key = Id> {
  /** The patterns that have now lasted tau. */
  matured: StreamEvent<Key>[];
  /** The mature patterns that have now lost a member. */
  ended: StreamEvent<Key>[];
}
