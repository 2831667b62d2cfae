/** One way to draw shapes and words, on a 2D canvas or into SVG. */
import { pathRound } from "d3-path";

export type Trace = Pick<CanvasPath, "moveTo" | "lineTo" | "arc" | "closePath">;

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
  halo: string;
  size: number;
}

export interface Pen {
  shape(style: Style, trace: (path: Trace) => void): void;
  text(text: string, x: number, y: number, lettering: Lettering): void;
}

const FONT = "system-ui, sans-serif";

/** Clears the canvas, and draws on it in CSS pixels. */
export function canvasPen(canvas: HTMLCanvasElement, density: number): Pen {
  const paint = canvas.getContext("2d") as CanvasRenderingContext2D;
  paint.reset();
  paint.scale(density, density);
  paint.lineJoin = "round";
  return {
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
    text(text, x, y, { ink, halo, size }) {
      Object.assign(paint, {
        font: `${size}px ${FONT}`,
        fillStyle: ink,
        strokeStyle: halo,
        globalAlpha: 1,
        lineWidth: 3,
      });
      paint.setLineDash([]);
      paint.strokeText(text, x, y);
      paint.fillText(text, x, y);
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
    text(text, x, y, { ink, halo, size }) {
      const outline = {
        stroke: halo,
        "stroke-width": 3,
        "stroke-linejoin": "round",
        "paint-order": "stroke",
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
