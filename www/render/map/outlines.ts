/** Land and borders from Natural Earth, loaded when a map needs them, and finer when zoomed in. */
import { geoArea } from "d3-geo";
import { feature, mesh } from "topojson-client";
import type { GeometryCollection, MultiPolygon, Topology } from "topojson-specification";
import { moved } from "../../api/assets.ts";
import { mapLines } from "../geometry/layout.ts";
import type { Outlines } from "../state/render-state.ts";

type Atlas = Topology<Record<string, GeometryCollection>>;

/** Milliseconds of work on the coasts, after which the page gets a turn. */
const TURN = 12;

const fetchAtlas = async (url: string | URL): Promise<Atlas> => (await fetch(url)).json();

async function loadCountries(url: string | URL): Promise<Outlines> {
  const atlas = await fetchAtlas(url);
  return {
    land: mapLines(feature(atlas, atlas.objects.land)),
    borders: mapLines(mesh(atlas, atlas.objects.countries)),
  };
}

async function loadCoasts(url: string | URL): Promise<Outlines> {
  const atlas = await fetchAtlas(url);
  const land: number[][] = [];
  let began = performance.now();
  for (const arcs of (atlas.objects.land.geometries[0] as MultiPolygon).arcs) {
    const polygon = feature(atlas, { type: "Polygon", arcs });
    // A few specks are wound the wrong way, and would stand for all the rest of the sphere.
    if (geoArea(polygon) < 2 * Math.PI) land.push(...mapLines(polygon));
    if (performance.now() - began < TURN) continue;
    await new Promise((resolve) => setTimeout(resolve));
    began = performance.now();
  }
  return { land, borders: land };
}

interface Level {
  /** Pixels in a degree, past which the level before looks angular. */
  from: number;
  load(): Promise<Outlines>;
  loading?: Promise<void>;
  outlines?: Outlines;
}

/** The levels of detail, from the coarsest. Every picture on the page shares what is loaded. */
const LEVELS: Level[] = [
  {
    from: 0,
    load: () => loadCountries(moved.coarseMap ?? new URL("./countries-110m.json", import.meta.url)),
  },
  {
    from: 24,
    load: () => loadCountries(moved.fineMap ?? new URL("./countries-50m.json", import.meta.url)),
  },
  {
    from: 300,
    load: () => loadCoasts(moved.coasts ?? new URL("./land-10m.json", import.meta.url)),
  },
];

/**
 * The best outlines at hand for a scale. `onLoad` is called if better ones come. The finest are only
 * for tracks, where a ship would otherwise cross land, since WebGL would draw all of them each frame.
 */
export function outlinesAt(
  scale: number,
  hasTracks: boolean,
  onLoad: () => void,
): Outlines | undefined {
  const levels = hasTracks ? LEVELS : LEVELS.slice(0, -1);
  const wanted = levels.findLastIndex(({ from }) => from <= scale);
  const level = levels[wanted];
  // Without outlines the picture is still right, so a failure only leaves them out.
  level.loading ??= level.load().then(
    (outlines) => {
      level.outlines = outlines;
    },
    () => {},
  );
  if (level.outlines) return level.outlines;
  void level.loading.then(() => level.outlines && onLoad());
  return levels.findLast(({ outlines }) => outlines)?.outlines;
}

/** Waits for the outlines that have been asked for. */
export async function outlinesLoaded(): Promise<void> {
  await Promise.all(LEVELS.map(({ loading }) => loading));
}
