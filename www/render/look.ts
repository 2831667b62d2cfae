/** The measures that WebGL and the pens share, so that they draw one picture. */

export const FACE_OPACITY = 0.34;
export const LINE_OPACITY = 0.95;
/** The opacity of a result that only eps admits, against an exact one. */
export const APPROXIMATE_OPACITY = 0.7;
export const EDGE_OPACITY = { durable: 0.5, brief: 0.22 };
/** In CSS pixels. */
export const DASH = { length: 4.5, period: 7 };
export const DASHES = [DASH.length, DASH.period - DASH.length];
/** The opacity and the size of a point that fades, against one that does not. */
export const FADED = { opacity: 0.16, size: 0.8 };
/** CSS pixels by which a tinted point is larger. */
export const TINTED_GROWTH = 1.5;
