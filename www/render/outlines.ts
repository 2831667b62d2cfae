/** Land and borders from Natural Earth, loaded when a map needs them, and finer when zoomed in. */
import { feature, mesh } from "topojson-client";
import type { GeometryCollection, Topology } from "topojson-specification";
import { moved } from "../api/assets.ts";
import { mapLines } from "./layout.ts";

/** Pixels in a degree, past which the coarse outlines look angular. */
const FINE_FROM = 24;

/** As runs of x and y. */
export interface Outlines {
  land: number[][];
  borders: number[][];
}

async function load(isFine: boolean): Promise<Outlines> {
  const url = isFine
    ? (moved.fineMap ?? new URL("./countries-50m.json", import.meta.url))
    : (moved.coarseMap ?? new URL("./countries-110m.json", import.meta.url));
  const world: Topology<Record<string, GeometryCollection>> = await (await fetch(url)).json();
  return {
    land: mapLines(feature(world, world.objects.land)),
    borders: mapLines(mesh(world, world.objects.countries)),
  };
}

/** Coarse and fine, shared by every picture on the page. */
const loading: Promise<void>[] = [];
const loaded: Outlines[] = [];

/** The best outlines at hand for a scale. `onLoad` is called if better ones come. */
export function outlinesAt(scale: number, onLoad: () => void): Outlines | undefined {
  const detail = Number(scale > FINE_FROM);
  // Without outlines the picture is still right, so a failure only leaves them out.
  loading[detail] ??= load(detail === 1).then(
    (outlines) => {
      loaded[detail] = outlines;
    },
    () => {},
  );
  if (!loaded[detail]) void loading[detail].then(() => loaded[detail] && onLoad());
  return loaded[detail] ?? loaded[1 - detail];
}
