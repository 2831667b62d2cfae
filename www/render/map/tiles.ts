/**
 * A basemap of raster tiles, which loads on demand. Tiles are in Web Mercator, and are stretched in
 * horizontal slats to the map's projection, so a camera means the same with or without them.
 */
import type { Camera } from "../geometry/camera.ts";
import { heightOf, latitudeAt, WORLD } from "../geometry/layout.ts";
import type { Frame } from "../state/render-state.ts";
import { cssColour } from "../state/theme.ts";

export interface Basemap {
  /** A template with `{z}`, `{x}` and `{y}`. Its server must allow CORS. */
  url: string;
  /** Plain text, shown on the picture and in exports. */
  attribution: string;
  /** Where the attribution leads. One that names OpenStreetMap leads to its terms by default. */
  link?: string;
  /** The deepest level that the server has. The default is 19. */
  maxZoom?: number;
}

const USUAL_MAX_ZOOM = 19;
/** The width at which a tile is meant to be shown, in CSS pixels. */
const TILE_SIDE = 256;
/** A tile of the whole world is cut into this many slats, and each level halves that. */
const WORLD_SLATS = 64;
const MOST_KEPT = 400;
/** Milliseconds until tiles that failed are asked for again. The wait doubles while they go on failing. */
const RETRY = { first: 2000, longest: 60_000 };
/** How far the tiles fade into the ground, so that the patterns stand out. */
const VEIL = { light: 0.35, dark: 0.72 };

/** A tile's zoom level, and its place from the west and from the north. */
interface Tile {
  z: number;
  x: number;
  y: number;
}

/** Between a height on the map, and a share of the way down the tiles' world. */
const heightAt = (share: number) => heightOf(Math.atan(Math.sinh(Math.PI * (1 - 2 * share))));
function shareAt(y: number): number {
  const lat = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, latitudeAt(y)));
  return (1 - Math.asinh(Math.tan(lat)) / Math.PI) / 2;
}

function tilesInSight({ transform, width, height }: Camera, z: number): Tile[] {
  const count = 2 ** z;
  const column = (pixel: number) => Math.floor((transform.invertX(pixel) / WORLD + 0.5) * count);
  const row = (pixel: number) =>
    Math.max(0, Math.min(count - 1, Math.floor(shareAt(transform.invertY(pixel)) * count)));
  const tiles: Tile[] = [];
  for (let y = row(0); y <= row(height); y++) {
    for (let x = column(0); x <= column(width); x++) tiles.push({ z, x, y });
  }
  return tiles;
}

export class TileLayer {
  readonly canvas = document.createElement("canvas");
  /** Whether a tile that is in sight has failed, and has not come since. */
  isLacking = false;
  readonly #basemap: Basemap;
  readonly #onChange: () => void;
  /** The addresses of the tiles that have failed, and have not come since. */
  readonly #failed = new Set<string>();
  #retry: ReturnType<typeof setTimeout> | undefined;
  #wait = RETRY.first;
  /** The tiles' images by address, the least recently wanted first. */
  readonly #images = new Map<string, HTMLImageElement>();

  constructor(basemap: Basemap, onChange: () => void) {
    this.#basemap = basemap;
    this.#onChange = onChange;
  }

  #urlOf({ z, x, y }: Tile): string {
    const count = 2 ** z;
    const values: Record<string, number> = { z, x: ((x % count) + count) % count, y };
    return this.#basemap.url.replaceAll(/\{([zxy])\}/g, (_, name) => String(values[name]));
  }

  #fetch(url: string): HTMLImageElement {
    const onload = () => {
      if (this.#failed.delete(url)) this.#wait = RETRY.first;
      this.#onChange();
    };
    const onerror = () => {
      this.#failed.add(url);
      this.#retry ??= setTimeout(() => this.#forgetFailures(), this.#wait);
      this.#onChange();
    };
    // Without CORS a tile would taint the canvas, and no picture could be saved.
    return Object.assign(new Image(), { crossOrigin: "anonymous", onload, onerror, src: url });
  }

  /** The next drawing then asks again for those that are still in sight. */
  #forgetFailures(): void {
    this.#retry = undefined;
    this.#wait = Math.min(RETRY.longest, 2 * this.#wait);
    for (const url of this.#failed) if (this.#images.get(url)?.complete) this.#images.delete(url);
    this.#onChange();
  }

  #request(tile: Tile): void {
    const url = this.#urlOf(tile);
    const image = this.#images.get(url) ?? this.#fetch(url);
    this.#images.delete(url);
    this.#images.set(url, image);
    const [eldest] = this.#images.keys();
    if (this.#images.size > MOST_KEPT) this.#images.delete(eldest);
  }

  /** Draws a tile, or its part of the nearest coarser one that has come. Returns whether it did. */
  #drawTile(paint: CanvasRenderingContext2D, tile: Tile, { camera, density }: Frame): boolean {
    const count = 2 ** tile.z;
    const { transform } = camera;
    // On whole pixels, so that no seam shows.
    const across = (x: number) => Math.round(density * transform.applyX((x / count - 0.5) * WORLD));
    const down = (y: number) => Math.round(density * transform.applyY(heightAt(y / count)));
    for (let z = tile.z; z >= 0; z--) {
      const parts = 2 ** (tile.z - z);
      const holder = { z, x: Math.floor(tile.x / parts), y: Math.floor(tile.y / parts) };
      const image = this.#images.get(this.#urlOf(holder));
      if (!image?.complete || image.naturalWidth === 0) continue;
      const side = image.naturalWidth / parts;
      const slats = Math.ceil(WORLD_SLATS / count);
      for (let slat = 0; slat < slats; slat++) {
        const y = tile.y + slat / slats;
        paint.drawImage(
          image,
          (tile.x - holder.x * parts) * side,
          (y - holder.y * parts) * side,
          side,
          side / slats,
          across(tile.x),
          down(y),
          across(tile.x + 1) - across(tile.x),
          down(y + 1 / slats) - down(y),
        );
      }
      return true;
    }
    return false;
  }

  /** Draws the tiles in sight. Returns whether any has come. */
  draw(frame: Frame): boolean {
    const { camera, theme } = frame;
    const { maxZoom = USUAL_MAX_ZOOM } = this.#basemap;
    const paint = this.canvas.getContext("2d") as CanvasRenderingContext2D;
    const level = Math.round(Math.log2((camera.transform.k * WORLD) / TILE_SIDE));
    const tiles = tilesInSight(camera, Math.max(0, Math.min(maxZoom, level)));
    const { width, height } = this.canvas;
    paint.clearRect(0, 0, width, height);
    paint.globalAlpha = 1;
    for (const tile of tiles) this.#request(tile);
    this.isLacking = tiles.some((tile) => this.#failed.has(this.#urlOf(tile)));
    const drawn = tiles.filter((tile) => this.#drawTile(paint, tile, frame));
    const isDark = Math.max(...theme.sea) < 0.5;
    paint.globalAlpha = isDark ? VEIL.dark : VEIL.light;
    paint.fillStyle = cssColour(theme.sea);
    paint.fillRect(0, 0, width, height);
    return drawn.length > 0;
  }
}
