/** The sandbox's scene: its limits, its link, and its keeping through a reload. */
import { type Dot, readDots, readLink, writeDots, writeLink } from "../../app/link.ts";
import { LAST } from "../kit/lives.ts";
import { HEIGHT, WIDTH } from "../kit/plane.ts";

export const MOST_DOTS = 16;
export const MOST_RADIUS = 60;
const STORAGE_KEY = "perdure-sandbox";

export interface Scene {
  /** In the order of their slots, so that a tie still goes to the later letter. */
  dots: Dot[];
  radius: number;
  tau: number;
}

export const linkTo = ({ dots, radius, tau }: Scene): string =>
  writeLink({
    origin: { kind: "points", name: writeDots(dots) },
    state: { radius, tau, edges: "near" },
  });

export function readScene(fragment: string): Scene {
  const { origin, state } = readLink(fragment);
  const dots = origin.kind === "points" ? readDots(origin.name) : [];
  const radius = Number(state.radius);
  const tau = Number(state.tau);
  const fits = ({ x, y, start, end, slot = 0 }: Dot) =>
    Math.min(x, y, start) >= 0 &&
    x <= WIDTH &&
    y <= HEIGHT &&
    start <= end &&
    end <= LAST &&
    slot < MOST_DOTS;
  const isScene =
    origin.kind === "points" &&
    dots.every(fits) &&
    radius >= 0 &&
    radius <= MOST_RADIUS &&
    tau >= 0 &&
    tau <= LAST;
  if (!isScene) throw new Error("it is not a scene of this sandbox");
  return { dots, radius, tau };
}

/** A scene, and the one that it was made from. */
export interface Work {
  scene: Scene;
  opening: Scene;
}

/** Keeps the work for as long as the tab is open. */
export function keep({ scene, opening }: Work): void {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify([scene, opening].map(linkTo)));
  } catch {
    // Where storage is refused, a scene lasts until the page is left.
  }
}

export function kept(): Work | undefined {
  try {
    const links: string[] | null = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "null");
    return links ? { scene: readScene(links[0]), opening: readScene(links[1]) } : undefined;
  } catch {
    return undefined;
  }
}
