/** The legend, the scale and the credits, for the screen and for a saved picture alike. */
import type { Group } from "../../api/batch.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { Camera } from "../../render/geometry/camera.ts";
import type { Layout } from "../../render/geometry/layout.ts";
import type { Attribution, Caption, LegendItem, ScaleBar } from "../../render/state/legend.ts";
import { plainText } from "../text/sentence.ts";
import type { MessageKey } from "../text/strings.ts";
import { isEveryday, roundStep } from "../text/units.ts";
import type { ColourKey } from "./colouring.ts";
import { sentenceOf } from "./readings.ts";
import { marksLeader } from "./selection.ts";
import type { SessionState } from "./state.ts";

/** The scale bar is at most this wide, in CSS pixels. */
const WIDEST_SCALE = 100;
/** It also takes at most this share of the picture's width. */
const WIDEST_SHARE = 0.18;
/** A caption names as many members as the explanation does. */
const MOST_NAMED = 30;
/** How many numbers describe one cell. */
const CELL_SIDES = 4;

/** OpenStreetMap asks that its credit link here, or in print give this address. */
const OPENSTREETMAP_TERMS = "https://www.openstreetmap.org/copyright";

/** The parts of a session that the legend, the scale and the caption are made from. */
export interface LegendSource {
  state: SessionState;
  scene: { camera: Camera };
  colourKey: ColourKey | undefined;
  cells: Float64Array | undefined;
  /** The most durable result, if the ranking is current. */
  leader: Group | undefined;
}

export function colourItems({ kind, title, labels }: ColourKey): LegendItem[] {
  if (kind === "ramp") return [{ mark: "tints", label: title, ends: [labels[0], labels[1]] }];
  return labels.map((label, at) => ({ mark: "dot", label, tint: at + 1 }));
}

function edgeItems({
  dataset,
  settings,
  edges,
  presentation: { language },
}: SessionState): LegendItem[] {
  if (!edges || edges.drawn.slots.length === 0) return [];
  const [lasting, brief] = dataset.capabilities.hasRadius
    ? (["legendEdge", "legendBrief"] as const)
    : (["legendContact", "legendBriefContact"] as const);
  const items: LegendItem[] = [{ mark: "edge", label: language.say(lasting) }];
  if (settings.edges === "near") items.push({ mark: "brief", label: language.say(brief) });
  const last = items[items.length - 1];
  const values = { label: last.label, count: edges.drawn.slots.length };
  if (edges.isPartial) last.label = language.say("legendSomeEdges", values);
  return items;
}

/** The screen names what is outlined in its list or its explanation, and a saved picture has neither. */
function outlinedNames({ state, leader }: LegendSource): string {
  const { dataset, settings } = state;
  const { language } = state.presentation;
  const members = settings.selection ?? (marksLeader(state) ? leader?.members : undefined);
  if (!members || !dataset.hasNames) return "";
  const named = members.slice(0, MOST_NAMED).map((row) => dataset.name(row));
  const unnamed = members.length - named.length;
  const more = unnamed > 0 ? ` ${language.say("andMore", { count: unnamed })}` : "";
  return language.say(settings.selection ? "selected" : "leader", {
    names: named.join(", ") + more,
  });
}

export function legendOf({ state, colourKey, cells }: LegendSource): LegendItem[] {
  const { settings, picture } = state;
  const { language } = state.presentation;
  if (!picture) return [];
  const { query, drawn, range } = picture;
  const items: LegendItem[] = [];
  if (drawn.slots.length > 0) {
    const show = (end: number) => language.duration(end, settings.tau.unit);
    const title = patternInfo(query.pattern).isScored
      ? "legendScore"
      : picture.summed
        ? "totalMeasure"
        : "legendTogether";
    items.push({
      mark: "ramp",
      label: language.say(title),
      ends: [show(range[0]), show(range[1])],
    });
  }
  if (state.dataset.moveTo && settings.time === undefined) {
    const ring = state.dataset.conditions.minSpeed ? "legendShort" : "legendStill";
    if (drawn.slots.length > 0) items.push({ mark: "ring", label: language.say(ring) });
    items.push(...edgeItems(state));
    items.push({ mark: "trail", label: language.say("legendTrail") });
    items.push({ mark: "gap", label: language.say("legendGap") });
  } else items.push(...edgeItems(state));
  if (drawn.approximate > 0) items.push({ mark: "dashes", label: language.say("legendLeeway") });
  if (cells) {
    const count = cells.length / CELL_SIDES;
    items.push({ mark: "cell", label: language.say("legendCells", { count }) });
  }
  if (drawn.rings.size > 0) items.push({ mark: "ring", label: language.say("legendRing") });
  if (drawn.slots.length > 0 && marksLeader(state))
    items.push({ mark: "leader", label: language.say("legendLeader") });
  return colourKey ? [...items, ...colourItems(colourKey)] : items;
}

/** A round length, as it is at the middle of the picture. */
export function scaleOf({ state, scene: { camera } }: LegendSource): ScaleBar | undefined {
  const { dataset, presentation } = state;
  const perUnit = dataset.pointData.layout.unitAt(camera.centre[1], dataset.metric);
  if (!perUnit || camera.width === 0) return undefined;
  const perPixel = perUnit / camera.transform.k;
  const length = roundStep(Math.min(WIDEST_SCALE, WIDEST_SHARE * camera.width) * perPixel);
  const { lengthUnits } = dataset;
  const unit = lengthUnits.findLast((unit) => isEveryday(unit) && unit.size <= length);
  const label = presentation.language.quantity(length, unit ?? lengthUnits[0]);
  return { width: length / perPixel, label };
}

/** Says how the picture relates to the data, where that is not plain. */
export function layoutNoteOf({ dataset, presentation }: SessionState): string | undefined {
  const notes: Partial<Record<Layout["kind"], MessageKey>> = {
    line: dataset.moveTo ? "trackLineNote" : "lineNote",
    network: "networkNote",
    projected: dataset.axes ? "axesNote" : "componentsNote",
  };
  const key = notes[dataset.pointData.layout.kind];
  return key && presentation.language.say(key, { count: dataset.data.dim });
}

/** Who made the basemap, if one is shown, and the address of its terms. */
export function attributionOf({ dataset, presentation }: SessionState): Attribution | undefined {
  const { basemap } = presentation;
  if (!basemap?.attribution || dataset.pointData.layout.kind !== "map") return undefined;
  const { attribution: text, link } = basemap;
  return { text, link: link ?? (/OpenStreetMap/i.test(text) ? OPENSTREETMAP_TERMS : undefined) };
}

export function captionOf(source: LegendSource): Caption {
  const { state } = source;
  const sentence = sentenceOf(state);
  const { note, credit } = state.dataset.wording;
  const { text, link } = attributionOf(state) ?? {};
  return {
    sentence: sentence ? plainText(sentence) : "",
    legend: legendOf(source),
    scale: scaleOf(source),
    names: outlinedNames(source),
    smallPrint: [note, layoutNoteOf(state), credit, text, link && `(${link})`]
      .filter(Boolean)
      .join(" "),
  };
}
