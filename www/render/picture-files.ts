/** Whatever a pen draws, as a file. Sizes are in CSS pixels. */
import { addSvg, canvasPen, type Pen, svgPen } from "./pen/pens.ts";

type Size = { width: number; height: number };

export function svgOf({ width, height }: Size, title: string, draw: (pen: Pen) => void): Blob {
  const viewBox = `0 0 ${width} ${height}`;
  const svg = addSvg(undefined, "svg", { width, height, viewBox, role: "img" });
  addSvg(svg, "title", {}, title);
  draw(svgPen(svg));
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

export function pngOf(size: Size, density: number, draw: (pen: Pen) => void): Promise<Blob> {
  const canvas = Object.assign(document.createElement("canvas"), {
    width: Math.round(density * size.width),
    height: Math.round(density * size.height),
  });
  draw(canvasPen(canvas, density));
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) => (blob ? resolve(blob) : reject(new Error("the picture is too large")))),
  );
}
