/** The properties that say how any data is shown, checked. */
import { refuse } from "../../api/checks.ts";
import type { OutlineSource } from "../../render/map/ground.ts";
import type { Basemap } from "../../render/map/tiles.ts";
import type { Presentation } from "../session/state.ts";
import { ENGLISH, Language } from "../text/language.ts";
import type { DisplayProperties } from "./attributes.ts";

const PANELS = [
  "status",
  "controls",
  "results",
  "export",
  "timeline",
  "explanation",
  "legend",
  "zoom",
  "tooltip",
] as const;
export type Panel = (typeof PANELS)[number];

const READOUTS = ["all", "counts", "none"];
/** More triangles than this would not fit in the memory of a small GPU. */
const MOST_BUDGET = 1_000_000;

export interface Display extends Presentation {
  readonly panels: readonly string[];
  readonly readout: NonNullable<DisplayProperties["readout"]>;
  /** The most triangles to draw, or nothing if that follows the frame rate. */
  readonly budget: number | undefined;
  readonly outlines: OutlineSource | undefined;
}

function checkBasemap(basemap: Basemap): Basemap {
  const { url, attribution, link, maxZoom = 0 } = basemap;
  if (link !== undefined && !/^https?:\/\//i.test(link))
    refuse("basemap.link", link, "give an address that begins with https://");
  const isTemplate =
    typeof url === "string" && ["{z}", "{x}", "{y}"].every((slot) => url.includes(slot));
  if (isTemplate && typeof attribution === "string" && Number.isInteger(maxZoom)) return basemap;
  return refuse("basemap", basemap, "give a url with {z}, {x} and {y}, and its attribution");
}

/** The rest is checked when they are read. */
function checkOutlines(outlines: OutlineSource): OutlineSource {
  const isUrl = typeof outlines === "string" && !outlines.trim().startsWith("{");
  if (isUrl || typeof Object(outlines).type === "string") return outlines;
  return refuse("outlines", outlines, "give GeoJSON, or the URL of a file of it");
}

/** Throws if a value cannot be used. */
export function displayOf(given: DisplayProperties): Display {
  const { locale, strings, basemap } = given;
  const readout = given.readout ?? "all";
  const tooltipColumns = given.tooltipColumns ?? [];
  if (!READOUTS.includes(readout)) refuse("readout", readout, `use ${READOUTS.join(", ")}`);
  if (!Array.isArray(tooltipColumns) || tooltipColumns.some((name) => typeof name !== "string"))
    refuse("tooltipColumns", tooltipColumns, "give an array of column names");
  const panels: readonly string[] = given.panels?.split(/[\s,]+/) ?? PANELS;
  return {
    language: locale || strings ? new Language(locale || undefined, strings ?? {}) : ENGLISH,
    tooltipColumns,
    basemap: basemap ? checkBasemap(basemap) : undefined,
    outlines: given.outlines ? checkOutlines(given.outlines) : undefined,
    namesLeader: panels.includes("legend"),
    panels,
    readout,
    budget: Math.min(MOST_BUDGET, Math.max(0, Math.floor(Number(given.budget)))) || undefined,
  };
}
