/**
 * The one home of what is set for the data on screen. It is a value: each change makes another,
 * and the query, the saved view and every control are derived from it.
 */

import { refuse } from "../../api/checks.ts";
import { PerdureError } from "../../api/error.ts";
import { type Pattern, patternInfo } from "../../api/patterns.ts";
import type { Viewpoint } from "../../render/geometry/camera.ts";
import type { FullQuery } from "../data/queries.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { Sort } from "../data/sorts.ts";
import type { EdgeChoice } from "../drivers/driver.ts";
import { fittingUnit, type Quantity, quantityOf, spellQuantity } from "../text/units.ts";
import { UTC, Zone } from "../text/zone.ts";
import { BY_PATTERNS, NO_CONDITIONS, type ViewState } from "./view-state.ts";

/** The metric, the axes and the conditions are not here, since the data set is made with them. */
export interface Settings {
  readonly pattern: Pattern;
  readonly radius: Quantity;
  readonly tau: Quantity;
  readonly eps: number;
  readonly bridge: Quantity;
  /** If tau applies to totals: over what time those are taken. */
  readonly total: "all" | Quantity | undefined;
  readonly sort: Sort;
  /** 0 if the totals are not tested against chance. */
  readonly shuffles: number;
  readonly chart: NonNullable<ViewState["chart"]> | undefined;
  readonly by: string | undefined;
  readonly window: FullQuery["window"];
  /** Where the playhead is, if anywhere. */
  readonly time: number | undefined;
  readonly zone: Zone;
  readonly colorBy: string | undefined;
  readonly edges: EdgeChoice;
  readonly cells: boolean;
  /** The row of a point, or the rows of a pattern. The array is replaced only if they change. */
  readonly selection: readonly number[] | undefined;
  /** A time within the selected meeting, where there can be several. */
  readonly meeting: number | undefined;
  /** Nothing while the camera is at home. */
  readonly camera: Viewpoint | undefined;
  /** Where the radius slider ends. */
  readonly mostRadius: number;
  /** Where the tau slider ends. It grows to hold any tau or score met under this pattern. */
  readonly mostTau: number;
}

/** The radius slider ends at this many times the radius that it was made for. */
const RADIUS_ROOM = 4;
/** The tau slider grows to this many times a value that would be past its end. */
const TAU_ROOM = 1.1;
/** Meetings vary widely in length, so for them the tau slider ends at this many times the first tau. */
const MEETING_ROOM = 30;
/** It ends no later than this many times the longest meeting, which a wider radius will lengthen. */
const MEETING_SPARE = 1.5;
/** A tau of 0 is shown in the unit that suits this share of its slider. */
const TYPICAL_TAU = 0.25;
/** As a share of the longest lifespan, a score that is positive and yet below any other. */
const LEAST_SCORE = 1e-12;

/** A score must be positive, so the far left of the slider means "any score at all". */
export function leastTau(pattern: Pattern, { longest }: ShownDataset): number {
  return patternInfo(pattern).isScored ? longest * LEAST_SCORE : 0;
}

/** For meetings, fits the end of the tau slider and the unit of the bridge to tau. */
export function fitted(settings: Settings, dataset: ShownDataset): Settings {
  const { tau, bridge } = settings;
  if (!dataset.capabilities.hasMeetings) return settings;
  const mostTau = Math.min(dataset.long, MEETING_ROOM * tau.amount || Infinity);
  const inTauUnit = bridge.amount === 0 ? { amount: 0, unit: tau.unit } : bridge;
  return withRoomFor({ ...settings, mostTau, bridge: inTauUnit }, tau.amount);
}

export function firstSettings(dataset: ShownDataset, state: ViewState): Settings {
  const blank: Settings = {
    pattern: "triangle",
    radius: { amount: 0, unit: dataset.lengthUnits[0] },
    tau: { amount: 0, unit: dataset.timeUnits[0] },
    eps: 0,
    bridge: { amount: 0, unit: dataset.timeUnits[0] },
    total: undefined,
    sort: "total",
    shuffles: 0,
    chart: undefined,
    by: undefined,
    window: undefined,
    time: undefined,
    zone: state.timeZone ? new Zone(state.timeZone) : UTC,
    colorBy: undefined,
    edges: "durable",
    cells: false,
    selection: undefined,
    meeting: undefined,
    camera: undefined,
    mostRadius: 0,
    mostTau: dataset.long,
  };
  const { pattern, radius, tau, eps, bridge, total, chart, window, edges } = state;
  return fitted(
    withState(blank, { pattern, radius, tau, eps, bridge, total, chart, window, edges }, dataset),
    dataset,
  );
}

/** What is left out stays as it is, and `null` clears. */
function changed<Given, Kept>(
  kept: Kept | undefined,
  given: Given | null | undefined,
  read: (given: Given) => Kept | undefined,
): Kept | undefined {
  if (given === undefined) return kept;
  return given === null ? undefined : read(given);
}

function readWindow(
  sides: NonNullable<ViewState["window"]>,
  dataset: ShownDataset,
  zone: Zone,
): Settings["window"] {
  const [from, to] = sides.map((time) => zone.read("a side of the window", time, dataset.hasDates));
  if (from <= to) return [from, to];
  const message = "the window ends before it starts; give the earlier time first";
  throw new PerdureError("bad_argument", message);
}

function readColorBy(name: string, dataset: ShownDataset): string {
  const isKnown =
    name === "" ||
    name === BY_PATTERNS ||
    (dataset.columnNames.length > 0 && dataset.hasColumn(name));
  if (isKnown || dataset.isEmpty) return name;
  throw new PerdureError("bad_argument", `there is no column “${name}” to colour by`);
}

function withFittingUnit(tau: Quantity, { timeUnits, long }: ShownDataset): Quantity {
  if (tau.amount !== 0 || tau.unit !== timeUnits[0]) return tau;
  return { amount: 0, unit: fittingUnit(timeUnits, TYPICAL_TAU * long) };
}

function radiusEnd(most: number, { amount, unit }: Quantity): number {
  if (most > 0 && amount <= most) return most;
  return amount > 0 ? RADIUS_ROOM * amount : unit.size;
}

function readBridge(before: Quantity, given: string | number, dataset: ShownDataset): Quantity {
  const bridge = quantityOf("bridge", given, dataset.timeUnits);
  if (bridge.amount === 0 || dataset.length === 0) return { ...before, amount: 0 };
  if (dataset.capabilities.hasMeetings) return bridge;
  throw new PerdureError("bad_argument", "points meet only once, so there is nothing to bridge");
}

function readTotal(given: string | number, dataset: ShownDataset): Settings["total"] {
  if (dataset.length === 0) return undefined;
  if (!dataset.capabilities.hasMeetings)
    throw new PerdureError(
      "bad_argument",
      "totals are shown for tracks, contact lists and visits, and not for points",
    );
  if (given === "all") return given;
  const per = quantityOf("total", given, dataset.timeUnits);
  return per.amount > 0 ? per : refuse("total", given, "give all, or a length of time above 0");
}

/** Throws if a value cannot be read. */
export function withState(before: Settings, state: ViewState, dataset: ShownDataset): Settings {
  const { lengthUnits, timeUnits, hasDates } = dataset;
  const { hasRadius, hasMeetings } = dataset.capabilities;
  const { pattern = before.pattern, eps = before.eps, cells = before.cells } = state;
  const radius =
    state.radius === undefined || !hasRadius
      ? before.radius
      : quantityOf("radius", state.radius, lengthUnits);
  const tau = state.tau === undefined ? before.tau : quantityOf("tau", state.tau, timeUnits);
  const { timeZone = before.zone.name } = state;
  const zone = timeZone === before.zone.name ? before.zone : new Zone(timeZone);
  // Rows that are not points of this data select nothing.
  const selection = changed(before.selection, state.selection, (rows) =>
    rows.length > 0 && rows.every((row) => dataset.isPoint(row)) ? [...rows] : undefined,
  );
  const isSameSelection = selection?.join() === before.selection?.join();
  const meeting = changed(isSameSelection ? before.meeting : undefined, state.meeting, (time) =>
    zone.read("meeting", time, hasDates),
  );
  const settings: Settings = {
    pattern,
    radius,
    tau: withFittingUnit(tau, dataset),
    eps: hasRadius ? eps : 0,
    bridge:
      state.bridge === undefined ? before.bridge : readBridge(before.bridge, state.bridge, dataset),
    total: changed(before.total, state.total, (total) => readTotal(total, dataset)),
    sort: changed(before.sort, state.sort, (sort) => sort) ?? "total",
    shuffles: changed(before.shuffles, state.shuffles, Number) ?? 0,
    chart: changed(before.chart, state.chart, (chart) =>
      dataset.capabilities.canSurvey ? chart : undefined,
    ),
    by: changed(before.by, state.by, (name) => name || undefined),
    window: changed(before.window, state.window, (sides) => readWindow(sides, dataset, zone)),
    time: changed(before.time, state.time, (time) => zone.read("time", time, hasDates)),
    zone,
    colorBy: changed(before.colorBy, state.colorBy, (name) => readColorBy(name, dataset)),
    edges: state.edges ?? before.edges,
    cells,
    selection: isSameSelection ? before.selection : selection,
    meeting: hasMeetings && selection ? meeting : undefined,
    camera: changed(before.camera, state.camera, (camera) => ({ ...camera })),
    mostRadius: radiusEnd(before.mostRadius, radius),
    mostTau: pattern === before.pattern || hasMeetings ? before.mostTau : dataset.long,
  };
  return withRoomFor(settings, tau.amount);
}

export function withRoomFor(settings: Settings, durability: number): Settings {
  const isPastEnd = durability > settings.mostTau && durability < Infinity;
  return isPastEnd ? { ...settings, mostTau: TAU_ROOM * durability } : settings;
}

/** A scored pair has no total. A day starts at midnight in the zone, as that is when the data begins. */
function totalOf({ total, pattern, zone }: Settings, { period, hasDates }: ShownDataset) {
  if (!total || patternInfo(pattern).isScored) return undefined;
  if (total === "all") return { total };
  return { total: total.amount, origin: hasDates ? period[0] - zone.toWall(period[0]) : 0 };
}

export function queryOf(settings: Settings, dataset: ShownDataset): FullQuery {
  const { pattern, radius, tau, eps, window } = settings;
  return {
    pattern,
    radius: radius.amount,
    tau: tau.amount || leastTau(pattern, dataset),
    eps,
    window,
    ...(dataset.capabilities.hasMeetings && { bridge: settings.bridge.amount }),
    ...totalOf(settings, dataset),
  };
}

/** What to set in order to ask a query. */
export const stateAsking = (query: FullQuery): ViewState => ({
  ...query,
  total: query.total ?? null,
  window: query.window ?? null,
});

export function viewStateOf(settings: Settings, dataset: ShownDataset): ViewState {
  const { metric, axes, maxGap } = dataset;
  const { hasRadius } = dataset.capabilities;
  return {
    pattern: settings.pattern,
    metric: hasRadius ? metric : undefined,
    radius: hasRadius ? spellQuantity(settings.radius) : undefined,
    tau: spellQuantity(settings.tau),
    eps: hasRadius ? settings.eps : undefined,
    bridge: settings.bridge.amount && spellQuantity(settings.bridge),
    maxGap: maxGap && spellQuantity(maxGap),
    total:
      typeof settings.total === "object" ? spellQuantity(settings.total) : (settings.total ?? null),
    sort: settings.sort === "total" ? null : settings.sort,
    shuffles: settings.shuffles || null,
    chart: settings.chart ?? null,
    by: settings.by ?? null,
    ...NO_CONDITIONS,
    ...dataset.conditions,
    window: settings.window ?? null,
    time: settings.time ?? null,
    timeZone: settings.zone.name,
    colorBy: settings.colorBy ?? null,
    edges: settings.edges,
    cells: settings.cells,
    axes: axes ?? null,
    selection: settings.selection ?? null,
    meeting: settings.meeting ?? null,
    camera: settings.camera ?? null,
  };
}

export const isSameQuery = (one: FullQuery, other: FullQuery): boolean =>
  JSON.stringify(one) === JSON.stringify(other);

/** Totals are on another scale than meetings, so the tau slider is made afresh for each. */
export function withEndFor(settings: Settings, dataset: ShownDataset, longest: number): Settings {
  const mostTau =
    settings.total && longest > 0
      ? TAU_ROOM * longest
      : withEndNear(fitted(settings, dataset), longest).mostTau;
  return withRoomFor({ ...settings, mostTau }, settings.tau.amount);
}

/** Shortens the tau slider if the longest of the first meetings would leave it mostly empty. */
export function withEndNear(settings: Settings, longest: number): Settings {
  const end = MEETING_SPARE * longest;
  return end > 0 && end < settings.mostTau ? { ...settings, mostTau: end } : settings;
}

/** Lengthens the tau slider if newer rows have made the best result outgrow it. */
export function withRoomForGrowth(settings: Settings, before: number, now: number): Settings {
  const hasOutgrown = before <= settings.mostTau && now > settings.mostTau;
  return hasOutgrown ? withRoomFor(settings, MEETING_SPARE * now) : settings;
}
