/** One way to draw shapes and words, on a 2D canvas or into SVG. */

import { pathRound } from "d3-path";
import type { Trace } from "../geometry/viewport.ts";
import { cssColour } from "../state/theme.ts";

export interface Style {
  fill?: string;
  stroke?: string;
  opacity?: number;
  width?: number;
  dashes?: number[];
  /** Makes a hole of a ring within another. */
  isEvenOdd?: boolean;
}

export interface Lettering {
  ink: string;
  /** The colour around the letters, which sets them off from the picture. */
  halo?: string;
  size: number;
  isCentred?: boolean;
  /** Whether it runs upwards. */
  isUpright?: boolean;
}

export interface Pen {
  shape(style: Style, trace: (path: Trace) => void): void;
  text(text: string, x: number, y: number, lettering: Lettering): void;
  /** Draws translucent shapes that hide each other, though the picture shows through them. */
  unblended(draw: (shape: Pen["shape"]) => void): void;
  /** Draws a canvas, from the top left corner. */
  image(canvas: HTMLCanvasElement, width: number, height: number): void;
}

const FONT = "system-ui, sans-serif";

/** Where unblended shapes are drawn, before they are laid over the picture. */
let scratch: HTMLCanvasElement | undefined;
let ruler: CanvasRenderingContext2D | undefined;

export function textWidth(text: string, size: number): number {
  ruler ??= document.createElement("canvas").getContext("2d") as CanvasRenderingContext2D;
  ruler.font = `${size}px ${FONT}`;
  return ruler.measureText(text).width;
}

export function box(path: Trace, left: number, top: number, right: number, bottom: number): void {
  path.moveTo(left, top);
  path.lineTo(right, top);
  path.lineTo(right, bottom);
  path.lineTo(left, bottom);
  path.closePath();
}

/** Clears a canvas, and returns a pen that draws on it in CSS pixels. */
export function canvasPen(canvas: HTMLCanvasElement, density: number): Pen {
  const paint = canvas.getContext("2d") as CanvasRenderingContext2D;
  paint.resetTransform();
  paint.clearRect(0, 0, canvas.width, canvas.height);
  paint.scale(density, density);
  paint.lineJoin = "round";
  const image: Pen["image"] = (source, width, height) => {
    paint.globalAlpha = 1;
    paint.drawImage(source, 0, 0, width, height);
  };
  return {
    image,
    shape({ fill, stroke, opacity = 1, width = 1, dashes = [], isEvenOdd }, trace) {
      paint.beginPath();
      trace(paint);
      Object.assign(paint, {
        fillStyle: fill,
        strokeStyle: stroke,
        globalAlpha: opacity,
        lineWidth: width,
      });
      paint.setLineDash(dashes);
      if (fill) paint.fill(isEvenOdd ? "evenodd" : "nonzero");
      if (stroke) paint.stroke();
    },
    unblended(draw) {
      const { width, height } = canvas;
      scratch ??= document.createElement("canvas");
      if (scratch.width !== width || scratch.height !== height)
        Object.assign(scratch, { width, height });
      const pen = canvasPen(scratch, density);
      const context = scratch.getContext("2d") as CanvasRenderingContext2D;
      draw((style, trace) => {
        context.globalCompositeOperation = "destination-out";
        pen.shape({ ...style, opacity: 1 }, trace);
        context.globalCompositeOperation = "lighter";
        pen.shape(style, trace);
      });
      image(scratch, width / density, height / density);
    },
    text(text, x, y, { ink, halo, size, isCentred, isUpright }) {
      Object.assign(paint, {
        font: `${size}px ${FONT}`,
        textAlign: isCentred ? "center" : "left",
        fillStyle: ink,
        strokeStyle: halo,
        globalAlpha: 1,
        lineWidth: 3,
      });
      paint.setLineDash([]);
      paint.save();
      paint.translate(x, y);
      if (isUpright) paint.rotate(-Math.PI / 2);
      if (halo) paint.strokeText(text, 0, 0);
      paint.fillText(text, 0, 0);
      paint.restore();
    },
  };
}

/** Adds an element to an SVG one. Words go in as text, less what XML cannot hold. */
export function addSvg(
  parent: Element | undefined,
  name: string,
  attributes: Record<string, unknown>,
  text = "",
): Element {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(key, String(value));
  }
  element.textContent = text.replaceAll(
    /[^\t\n\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu,
    "\ufffd",
  );
  parent?.append(element);
  return element;
}

export function svgPen(parent: Element): Pen {
  return {
    image(canvas, width, height) {
      addSvg(parent, "image", { width, height, href: canvas.toDataURL() });
    },
    // The colours are opaque, and a mask of the same shapes in greys holds their opacities.
    unblended(draw) {
      const id = `opacities${parent.childElementCount}`;
      const whole = { maskUnits: "userSpaceOnUse", x: 0, y: 0, width: "100%", height: "100%" };
      const mask = svgPen(addSvg(parent, "mask", { id, ...whole }));
      const colours = svgPen(addSvg(parent, "g", { mask: `url(#${id})` }));
      draw(({ opacity = 1, ...style }, trace) => {
        const grey = cssColour([opacity, opacity, opacity]);
        colours.shape(style, trace);
        mask.shape({ ...style, fill: style.fill && grey, stroke: style.stroke && grey }, trace);
      });
    },
    shape({ fill = "none", stroke, opacity, width, dashes, isEvenOdd }, trace) {
      const path = pathRound(1);
      trace(path);
      if (String(path) === "") return;
      const line = {
        stroke,
        "stroke-width": width,
        "stroke-dasharray": dashes?.join(" "),
        "stroke-linejoin": stroke && "round",
      };
      addSvg(parent, "path", {
        d: path,
        fill,
        opacity,
        "fill-rule": isEvenOdd ? "evenodd" : undefined,
        ...line,
      });
    },
    text(text, x, y, { ink, halo, size, isCentred, isUpright }) {
      const outline = {
        stroke: halo,
        "stroke-width": 3,
        "stroke-linejoin": "round",
        "text-anchor": isCentred ? "middle" : undefined,
        "paint-order": "stroke",
        transform: isUpright ? `rotate(-90 ${x} ${y})` : undefined,
      };
      addSvg(
        parent,
        "text",
        { x, y, fill: ink, "font-family": FONT, "font-size": size, ...outline },
        text,
      );
    },
  };
}
