/** The scene, the drawing budget and the gesture, which outlast a session. Pointer events go to the present session. */
import { PerdureError } from "../../api/error.ts";
import type { Scene, SceneListener } from "../../render/scene.ts";
import { budgetFor, FrameBudget } from "../drivers/frame-budget.ts";
import { Gesture } from "../session/gesture.ts";
import type { Session } from "../session/session.ts";

export type SceneMaker = (listener: SceneListener) => Scene;

export class Stage {
  readonly gesture = new Gesture();
  readonly #makeScene: SceneMaker;
  readonly #session: () => Session | undefined;
  readonly #render: () => void;
  readonly #frameBudget = new FrameBudget();
  #fixedBudget: number | undefined;
  #scene: Scene | undefined;

  constructor(makeScene: SceneMaker, session: () => Session | undefined, render: () => void) {
    this.#render = render;
    this.#makeScene = makeScene;
    this.#session = session;
  }

  /** Made when it is first needed, and again after `release`. */
  get scene(): Scene {
    this.#scene ??= this.#setUpScene();
    return this.#scene;
  }

  /** How many triangles may be drawn. */
  get budget(): number {
    return this.#fixedBudget ?? this.#frameBudget.triangles;
  }

  /** Sets the budget. Given nothing, the budget follows the frame rate again. */
  fixBudget(triangles: number | undefined): void {
    if (triangles === this.#fixedBudget) return;
    this.#fixedBudget = triangles;
    this.#session()?.follow();
  }

  /** Throws if the scene cannot hold so many points. */
  checkRoomFor({ length }: { length: number }): void {
    const { mostPoints } = this.scene;
    if (length <= mostPoints) return;
    throw new PerdureError("limit", `this device can draw ${mostPoints} points, and not ${length}`);
  }

  restyle(): void {
    this.#scene?.restyle();
  }

  /** Releases the GPU. */
  release(): void {
    this.gesture.release();
    this.#scene?.destroy();
    this.#scene = undefined;
  }

  #noteFrame(milliseconds: number): void {
    const session = this.#session();
    const picture = session?.state.picture;
    if (this.#fixedBudget || !session?.isSettled || !picture) return;
    const share = Math.max(
      picture.drawn.slots.length / budgetFor(picture.query.pattern, this.budget),
      (session.state.edges?.drawn.slots.length ?? 0) / budgetFor("edge", this.budget),
    );
    if (share > 0 && this.#frameBudget.note(milliseconds, share)) session.follow();
  }

  #setUpScene(): Scene {
    const scene = this.#makeScene({
      moved: () => this.#session()?.noteCamera(),
      tilesChanged: this.#render,
      paced: (milliseconds) => this.#noteFrame(milliseconds),
    });
    if (!scene.hasGpu) this.#frameBudget.doWithoutGpu();
    const { surface } = scene;
    Object.assign(surface, { className: "surface", tabIndex: 0 });
    surface.setAttribute("role", "img");
    const leave = () => this.#session()?.pointAt(undefined);
    surface.addEventListener("pointermove", ({ buttons, offsetX, offsetY }) =>
      buttons ? leave() : this.#session()?.pointAt([offsetX, offsetY]),
    );
    surface.addEventListener("pointerleave", leave);
    surface.addEventListener("wheel", leave, { passive: true, capture: true });
    surface.addEventListener("click", ({ offsetX, offsetY }) =>
      this.#session()?.clickAt([offsetX, offsetY]),
    );
    return scene;
  }
}
