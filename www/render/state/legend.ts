/** What the marks on a picture mean, for the panel on screen and for a saved picture alike. */

export interface LegendItem {
  mark:
    | "ramp"
    | "heat"
    | "band"
    | "tints"
    | "dot"
    | "edge"
    | "brief"
    | "trail"
    | "gap"
    | "dashes"
    | "cell"
    | "ring"
    | "leader";
  label: string;
  /** What the two ends of a ramp stand for. */
  ends?: [least: string, most: string];
  /** The class of a dot, from 1. */
  tint?: number;
}

export interface ScaleBar {
  /** In CSS pixels. */
  width: number;
  label: string;
}

/** What goes beneath a saved picture. */
export interface Caption {
  sentence: string;
  legend: LegendItem[];
  scale: ScaleBar | undefined;
  /** Who is outlined, if anyone is. */
  names: string;
  /** Notes and credits. */
  smallPrint: string;
}

/** The credit of a basemap. */
export interface Attribution {
  text: string;
  link: string | undefined;
}
