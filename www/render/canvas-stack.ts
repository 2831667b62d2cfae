/** The canvases of a picture, from the bottom: tiles, background, main, foreground and overlay. */
import type { Basemap, TileLayer } from "./map/tiles.ts";
import {
  backgroundInputs,
  drawBackground,
  drawForeground,
  foregroundInputs,
  hasForeground,
  lessBackground,
} from "./pen/canvases.ts";
import { canvasPen } from "./pen/pens.ts";
import type { Frame, Painter, RenderState } from "./state/render-state.ts";

const areSame = (inputs: unknown[], before: unknown[]) =>
  inputs.every((input, at) => input === before[at]);

export class CanvasStack {
  /** The painter's canvas. */
  readonly main = document.createElement("canvas");
  readonly overlay = document.createElement("canvas");
  /** The background and the foreground are on the page only while they are drawn on. */
  readonly #background = document.createElement("canvas");
  readonly #foreground = document.createElement("canvas");
  readonly #surface: HTMLElement;
  readonly #invalidate: () => void;
  /** What the background and the foreground were last drawn from. */
  #backgroundInputs: unknown[] = [];
  #foregroundInputs: unknown[] = [];
  #basemap: Basemap | undefined;
  #tiles: TileLayer | undefined;

  constructor(surface: HTMLElement, invalidate: () => void) {
    this.#surface = surface;
    this.#invalidate = invalidate;
    surface.append(this.main, this.overlay);
  }

  async setBasemap(basemap: Basemap | undefined): Promise<void> {
    if (basemap === this.#basemap) return;
    this.#basemap = basemap;
    this.#tiles?.canvas.remove();
    this.#tiles = undefined;
    this.#invalidate();
    if (!basemap) return;
    const { TileLayer } = await import("./map/tiles.ts");
    if (basemap !== this.#basemap || this.#tiles) return;
    this.#tiles = new TileLayer(basemap, this.#invalidate);
    this.#surface.prepend(this.#tiles.canvas);
    this.#invalidate();
  }

  /** The tiles to draw, if any. They lie only under a map, and are hidden elsewhere. */
  tilesOf({ pointData }: RenderState): TileLayer | undefined {
    const isMap = pointData.layout.kind === "map";
    if (this.#tiles) this.#tiles.canvas.hidden = !isMap;
    return isMap ? this.#tiles : undefined;
  }

  /** Puts the canvases that a state needs on the page. Returns whether any had to be resized. */
  arrange({ camera, density }: Frame, state: RenderState): boolean {
    const width = Math.round(camera.width * density);
    const height = Math.round(camera.height * density);
    if (!state.pointData.tracks) this.#background.remove();
    else if (!this.#background.isConnected) this.main.before(this.#background);
    if (!hasForeground(state)) this.#foreground.remove();
    else if (!this.#foreground.isConnected) this.main.after(this.#foreground);
    const misfits = [...this.#surface.querySelectorAll("canvas")].filter(
      (canvas) => canvas.width !== width || canvas.height !== height,
    );
    for (const canvas of misfits) Object.assign(canvas, { width, height });
    if (misfits.length > 0) this.forget();
    return misfits.length > 0;
  }

  /** Takes note that the canvases have been cleared. */
  forget(): void {
    this.#backgroundInputs = [];
    this.#foregroundInputs = [];
  }

  /** Draws the tiles, the background and the main canvas. */
  draw(frame: Frame, state: RenderState, painter: Painter): void {
    // The land stands in for tiles that have not come.
    state.isOverTiles = this.tilesOf(state)?.draw(frame);
    if (state.isOverTiles) state.outlines = undefined;
    const inputs = backgroundInputs(frame, state);
    if (this.#background.isConnected && !areSame(inputs, this.#backgroundInputs)) {
      drawBackground(canvasPen(this.#background, frame.density), frame, state);
      this.#backgroundInputs = state.slice.isCut ? [] : inputs;
      state.slice.renew();
    }
    painter.draw(frame, lessBackground(state));
  }

  drawForeground(frame: Frame, state: RenderState): void {
    const inputs = foregroundInputs(frame, state);
    if (!this.#foreground.isConnected || areSame(inputs, this.#foregroundInputs)) return;
    drawForeground(canvasPen(this.#foreground, frame.density), frame, state);
    this.#foregroundInputs = inputs;
  }
}
