/** The data sets that the page offers, with their credits. Links name them by these keys. */
import type { InputData, PerdureView, ViewState, Wording } from "../element/index.ts";
import { city, crowd, FAIR_BOUNDS, forum, runFair } from "./synthetic.ts";

export interface Example {
  label: string;
  /** Who made the data, and its licence. */
  credit: string;
  /** The settings that it opens with. */
  state: ViewState;
  /** Returns false if it was cancelled or overtaken. */
  open(view: PerdureView, state: ViewState): Promise<boolean>;
}

const LAHMAN = "Lahman Baseball Database (Sean Lahman and SABR), modified, CC BY-SA 3.0";
const HARBOR = "US Coast Guard AIS, via MarineCadastre (CC0) and Sandia’s Tracktable, modified.";
const SYNTHETIC = "Synthetic data, generated in this tab. No real people.";

/** The build reads each CSV file in `data/` once, and writes its points beside it. */
async function bundled(name: string): Promise<InputData> {
  const response = await fetch(new URL(`data/${name}.json`, import.meta.url));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.json();
}

function loading(make: () => InputData | Promise<InputData>, words: Wording): Example["open"] {
  return function (this: Example, view, state) {
    const wording = { ...words, credit: this.credit };
    return view.load(Promise.resolve().then(make), { ...state, wording });
  };
}

export const EXAMPLES: Record<string, Example> = {
  ballplayers: {
    label: "Ballplayers",
    credit: `${LAHMAN}. Places: GeoNames, CC BY 4.0. Outlines: Natural Earth.`,
    state: { radius: "250km", tau: "14y", metric: "haversine" },
    open: loading(() => bundled("ballplayers"), {
      near: "were born",
      during: "in the major leagues",
      note: "Each dot is a baseball player’s birthplace. 2,550 players with no known place or dates are left out.",
    }),
  },
  harbor: {
    label: "New York Harbor (tracks)",
    credit: `${HARBOR} Outlines: Natural Earth.`,
    state: { radius: "300m", tau: "5min", maxGap: "10min", metric: "haversine" },
    open: loading(() => bundled("harbor"), {
      note: "92 vessels in New York Harbor on 3 December 2020.",
    }),
  },
  teammates: {
    label: "Teammates (contact list)",
    credit: `${LAHMAN}.`,
    state: { tau: 8 },
    open: loading(() => bundled("teammates"), {
      near: "played together",
      timeNoun: "seasons",
      note: "Each dot is a baseball player. Only pairs who shared five or more seasons in a row are listed.",
    }),
  },
  batters: {
    label: "Batters (11 dimensions)",
    credit: `${LAHMAN}.`,
    state: { radius: 2, tau: 15, metric: "euclidean" },
    open: loading(() => bundled("batters"), {
      near: "had batting styles",
      during: "in the major leagues",
      timeNoun: "seasons",
      note: "Each dot is a baseball player, placed by 11 career batting rates.",
    }),
  },
  forum: {
    label: "Forum (synthetic)",
    credit: SYNTHETIC,
    state: { radius: 4, tau: "600d", metric: "euclidean" },
    open: loading(forum, { near: "had interests", during: "on a made-up forum" }),
  },
  city: {
    label: "A million stops (synthetic)",
    credit: SYNTHETIC,
    state: { radius: 4, tau: "22h", metric: "euclidean" },
    open: loading(city, { near: "were parked", during: "in a made-up city" }),
  },
  crowd: {
    label: "A crowd (synthetic)",
    credit: SYNTHETIC,
    state: { radius: 10, tau: "1h", metric: "euclidean", edges: "none" },
    open: loading(crowd, {
      near: "stood",
      during: "at a made-up festival",
      note: "Counting these exactly is slow. Raise ε, and whole cells are counted at once.",
    }),
  },
  fair: {
    label: "Live feed (simulated)",
    credit: `${SYNTHETIC} A minute passes each second.`,
    state: { radius: 6, tau: "5min" },
    async open(view, { pattern, radius = 6, tau = "5min", edges, camera = null }) {
      const wording = { during: "at a made-up fair", credit: this.credit };
      runFair(
        await view.live({
          pattern,
          edges,
          radius,
          tau,
          wording,
          bounds: FAIR_BOUNDS,
          timeUnit: "ms",
          capacity: 2000,
        }),
      );
      view.camera = camera;
      return true;
    },
  },
};
