/** Has a driver draw its first picture out of sight, so that it can replace another in one step. */
import type { DeltaArrays } from "../../api/batch.ts";
import { cancelled } from "../../api/error.ts";
import type { DrawnResults } from "../../render/state/drawn.ts";
import { SETTLED } from "../../render/state/measures.ts";
import type { Appearance, Layer } from "../../render/state/render-state.ts";
import type { DrawnEdges, Driver, DriverListener, DriverScene, Goal, Picture } from "./driver.ts";

export interface OffstagePicture {
  driver: Driver;
  goal: Goal;
  picture: Picture;
  /** From no results to those of the picture. */
  delta: DeltaArrays | undefined;
  edges: DrawnEdges | undefined;
  /** Puts what is drawn on a scene. From then on the driver works there. */
  enter(scene: DriverScene, listener: DriverListener): void;
}

/** If it fails or is cancelled, the driver is closed. */
export async function drawOffstage(
  makeDriver: (scene: DriverScene, listener: DriverListener) => Driver,
  goal: Goal,
  signal: AbortSignal,
): Promise<OffstagePicture> {
  const layers = new Map<Layer, DrawnResults | undefined>();
  const appearance: Partial<Appearance> = {};
  const drawn: Partial<OffstagePicture> = {};
  let scene: DriverScene = {
    show: (layer, results) => layers.set(layer, results),
    apply: (layer, delta) => layers.get(layer)?.apply(delta, SETTLED),
    setAppearance: (change) => Object.assign(appearance, change),
    refreshPoints: () => {},
  };
  let listener: DriverListener;
  const driver = makeDriver(
    {
      show: (...args) => scene.show(...args),
      apply: (...args) => scene.apply(...args),
      setAppearance: (...args) => scene.setAppearance(...args),
      refreshPoints: () => scene.refreshPoints(),
    },
    {
      picture: (...args) => listener.picture(...args),
      edges: (...args) => listener.edges(...args),
      progress: (...args) => listener.progress(...args),
      error: (...args) => listener.error(...args),
    },
  );
  try {
    signal.throwIfAborted();
    await new Promise<void>((resolve, reject) => {
      signal.addEventListener("abort", () => reject(cancelled()));
      listener = {
        picture: (picture, delta = drawn.delta) => Object.assign(drawn, { picture, delta }),
        edges: (edges) => Object.assign(drawn, { edges }),
        progress: (share) => share === undefined && resolve(),
        error: reject,
      };
      driver.follow(goal);
    });
  } catch (error) {
    driver.close();
    throw error;
  }
  const enter: OffstagePicture["enter"] = (onStage, audience) => {
    scene = onStage;
    listener = audience;
    for (const [layer, results] of layers) scene.show(layer, results);
    scene.setAppearance(appearance);
  };
  return { ...drawn, driver, goal, enter } as OffstagePicture;
}
