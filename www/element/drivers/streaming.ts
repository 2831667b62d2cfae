/** All that only a live feed of points needs, so that it loads on demand and in one piece. */
export { LivePoints } from "../data/live-points.ts";
export { StreamDriver } from "./stream-driver.ts";
export { openStream } from "./stream-layer.ts";
