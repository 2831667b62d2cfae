/** The data sets that the page offers, with their credits. */
import type { LoadOptions, ViewData } from "../element/index.ts";
import { forum } from "./forum.ts";

export interface Example extends LoadOptions {
  label: string;
  /** The URL of a file, or a generator. */
  source: string | (() => ViewData);
  credit: string;
}

const LAHMAN = "Lahman Baseball Database (Sean Lahman and SABR), modified, CC BY-SA 3.0";

export const EXAMPLES: Record<string, Example> = {
  ballplayers: {
    label: "Ballplayers",
    source: "data/ballplayers.csv",
    radius: "250km",
    tau: "14y",
    wording: { near: "were born", during: "in the major leagues" },
    credit: `${LAHMAN}. Places: GeoNames, CC BY 4.0. Outlines: Natural Earth.`,
  },
  batters: {
    label: "Batters (11 dimensions)",
    source: "data/batters.csv",
    radius: "2",
    tau: "15",
    wording: { near: "had batting styles", during: "in the major leagues", timeNoun: "seasons" },
    credit: `${LAHMAN}.`,
  },
  forum: {
    label: "Forum (synthetic)",
    source: forum,
    radius: "4",
    tau: "600d",
    wording: { near: "had interests", during: "on a made-up forum" },
    credit: "Synthetic data, generated in this tab. No real people.",
  },
};
