/** Between a condition's area and the picture. */
import { type Area, checkConditions } from "../../api/conditions.ts";
import type { Camera } from "../../render/geometry/camera.ts";
import { type Layout, nearestCopy, type Place, WORLD } from "../../render/geometry/layout.ts";
import type { Pixel } from "../../render/geometry/viewport.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import { roundStep, tidy } from "../text/units.ts";

/** The sides of a box are rounded to about this share of its width, so that a link stays short. */
const PRECISION = 0.002;

export const canHaveArea = ({ kind }: Layout): boolean => kind === "map" || kind === "plane";

/** The box between two corners on the picture. */
export function areaBetween(corners: Pixel[], camera: Camera, layout: Layout): Area {
  const coords = corners.map((pixel) => layout.coordsAt(camera.transform.invert(pixel)));
  const [[west, east], [south, north]] = [0, 1].map((axis) =>
    coords.map((own) => own[axis]).sort((a, b) => a - b),
  );
  const step = roundStep(PRECISION * (east - west));
  const round = (side: number) => tidy(Math.round(side / step) * step);
  if (layout.kind !== "map") return [round(west), round(south), round(east), round(north)];
  const [left, right] =
    east - west >= WORLD ? [-180, 180] : [west, east].map((x) => round(nearestCopy(x, 0)));
  return [left, Math.max(-90, round(south)), right, Math.min(90, round(north))];
}

/** The borders of the area, as runs of x and y. */
export function areaOutlines({ conditions: { area }, units, pointData }: ShownDataset): number[][] {
  const { layout } = pointData;
  if (!area || !canHaveArea(layout)) return [];
  const { bounds, polygons = [] } = checkConditions({ area }, units);
  const rings: ArrayLike<number>[] = polygons.flat();
  if (bounds) {
    const [west, south, given, north] = bounds;
    const east = given < west ? given + WORLD : given;
    rings.push([west, south, east, south, east, north, west, north]);
  }
  const middle = (layout.home[0] + layout.home[2]) / 2;
  return rings.map((ring) => {
    const places = Array.from({ length: ring.length / 2 }, (_, at): Place => {
      return layout.placeAt([ring[2 * at], ring[2 * at + 1]]);
    });
    const shift = layout.kind === "map" ? nearestCopy(places[0][0], middle) - places[0][0] : 0;
    return places.flatMap(([x, y]) => [x + shift, y]);
  });
}
