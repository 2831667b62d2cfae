/** A host's own outlines, from GeoJSON. This module loads on demand. */
import { polygonArea } from "d3-polygon";
import { refuse } from "../../api/checks.ts";
import type { GeoJson } from "../../api/conditions.ts";
import { messageOf, PerdureError } from "../../api/error.ts";
import type { Bounds, Layout, Place } from "../geometry/layout.ts";
import type { Outlines } from "../state/render-state.ts";

const FORM = "give GeoJSON polygons or lines, or the URL of a file of them";

/** In the data's own coordinates. */
interface Shapes {
  rings: Place[][];
  lines: Place[][];
}

type Root = GeoJson & { bbox?: unknown; clipped?: unknown };

export interface OwnOutlines extends Outlines {
  /** On a map, the box beyond which they say nothing, if they were cut from larger ones. */
  bounds: Bounds | undefined;
}

function listOf<Item>(value: unknown): Item[] {
  return Array.isArray(value) ? value : refuse("a part of outlines", value, FORM);
}

const placesOf = (line: unknown): Place[] =>
  listOf<Place>(line).map((place) =>
    Number.isFinite(place?.[0]) && Number.isFinite(place[1])
      ? place
      : refuse("a position in outlines", place, "give two numbers"),
  );

/** Holes are wound against their polygons, whatever the file does, so that overlaps stay filled. */
function addPolygon(shapes: Shapes, polygon: unknown): void {
  for (const [at, ring] of listOf(polygon).map(placesOf).entries()) {
    if (ring.length === 0) continue;
    shapes.rings.push(polygonArea(ring) > 0 === (at === 0) ? ring : ring.toReversed());
    shapes.lines.push([...ring, ring[0]]);
  }
}

function add(shapes: Shapes, shape: GeoJson | null | undefined): void {
  const { type, coordinates } = shape ?? {};
  if (type === "FeatureCollection" || type === "GeometryCollection") {
    for (const part of listOf<GeoJson>(shape?.features ?? shape?.geometries)) add(shapes, part);
  } else if (type === "Feature") {
    if (shape?.geometry !== null) add(shapes, shape?.geometry);
  } else if (type === "Polygon" || type === "MultiPolygon") {
    for (const polygon of type === "Polygon" ? [coordinates] : listOf(coordinates))
      addPolygon(shapes, polygon);
  } else if (type === "LineString" || type === "MultiLineString") {
    for (const line of type === "LineString" ? [coordinates] : listOf(coordinates))
      shapes.lines.push(placesOf(line));
  } else if (type !== "Point" && type !== "MultiPoint") refuse("a type in outlines", type, FORM);
}

async function fetchJson(url: string): Promise<GeoJson> {
  let response: Response;
  try {
    response = await fetch(url);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
  } catch (cause) {
    const message = `could not load the outlines at ${url}: ${messageOf(cause)}`;
    throw new PerdureError("load_failed", message, { cause });
  }
  return response.json().catch(() => refuse("outlines", url, "that file is not JSON"));
}

/** Many programs write a `bbox` round any shapes, so it counts only beside `clipped`. */
function boundsOf({ bbox, clipped }: Root, layout: Layout): Bounds | undefined {
  if (!clipped || !Array.isArray(bbox) || bbox.length < 4) return undefined;
  // A box may have heights too.
  const far = bbox.length / 2;
  const [left, bottom] = layout.placeAt([bbox[0], bbox[1]]);
  const [right, top] = layout.placeAt([bbox[far], bbox[far + 1]]);
  return left < right && top < bottom ? [left, top, right, bottom] : undefined;
}

const isOnEarth = ([longitude, latitude]: Place) =>
  Math.abs(longitude) <= 360 && Math.abs(latitude) <= 90;

/** Reads and checks outlines, and gives a function that lays them out. That throws if they do not fit. */
export async function readOutlines(
  source: string | GeoJson,
): Promise<(layout: Layout) => OwnOutlines> {
  const whole = typeof source === "string" ? await fetchJson(source) : source;
  const shapes: Shapes = { rings: [], lines: [] };
  add(shapes, whole);
  const lines = shapes.lines.filter((line) => line.length > 1);
  if (lines.length === 0)
    throw new PerdureError("bad_argument", `outlines has nothing to draw; ${FORM}`);
  return (layout) => {
    const isMap = layout.kind === "map";
    const stray = isMap && lines.flat().find((place) => !isOnEarth(place));
    if (stray)
      refuse("a position in outlines", String(stray), "on a map, give longitude and latitude");
    const placed = (line: Place[]) => line.flatMap((place) => layout.placeAt(place));
    return {
      land: shapes.rings.map(placed),
      borders: lines.map(placed),
      bounds: isMap ? boundsOf(whole, layout) : undefined,
    };
  };
}
