/** The measures that WebGL and the pens share, so that they draw one picture. */

/** How long an addition glows and a removal fades. */
export const CHANGE_SECONDS = 0.7;

export const FACE_OPACITY = 0.34;
export const LINE_OPACITY = 0.95;
/** The opacity of a result that only eps admits, against an exact one. */
export const APPROXIMATE_OPACITY = 0.7;
export const EDGE_OPACITY = { durable: 0.5, brief: 0.22 };
/** A dash, and the distance from its start to the next one's, in CSS pixels. */
export const DASH = { length: 4.5, period: 7 };
export const DASHES = [DASH.length, DASH.period - DASH.length];
export const GAP_DASHES = [1.5, 4];
/** The opacity and the size of a point that fades, against one that does not. */
export const FADED = { opacity: 0.16, size: 0.8 };
/** CSS pixels by which a tinted point is larger. */
export const TINTED_GROWTH = 1.5;
/** How far a trail's colour goes towards the ground's. */
export const TRAIL_PALENESS = { overAllTime: 0.55, underPlayhead: 0.72 };
/** Fainter than a figure's face, since hulls and rings are large, and many overlap. */
export const HULL_FACE_OPACITY = 0.22;

// In CSS pixels.
/** A figure's lines are one device pixel wide. `edgeRibbon` is for a pair among tracks. */
export const WIDTHS = { ribbon: 3.5, edgeRibbon: 1.5, outline: 1.5 };
/** A hull goes round its members at this distance. */
export const HULL_MARGIN = 7;
/** A way or a figure that is smaller than this is shown by a ring. */
export const LEAST_SIZE = 9;

/** A time of change that is long past. */
export const SETTLED = -1e9;
/** On a storyline, how far the band behind a bundle goes from the paper's colour to the accent. */
export const BAND_STRENGTH = 0.16;
