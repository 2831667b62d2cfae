/** The data sets that the page offers, with their credits. Links name them by these keys. */
import type { LoadOptions, PerdureView, ViewData, ViewState } from "../element/index.ts";
import { city, FAIR_BOUNDS, forum, runFair } from "./synthetic.ts";

export interface Example {
  label: string;
  credit: string;
  /** How it first looks. */
  state: ViewState;
  /** Returns false if it was cancelled or overtaken. */
  open(view: PerdureView, state: ViewState): Promise<boolean>;
}

const LAHMAN = "Lahman Baseball Database (Sean Lahman and SABR), modified, CC BY-SA 3.0";
const SYNTHETIC = "Synthetic data, generated in this tab. No real people.";

/** The build reads each CSV file in `data/` once, and writes its points beside it. */
async function bundled(name: string): Promise<ViewData> {
  const response = await fetch(new URL(`data/${name}.json`, import.meta.url));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.json();
}

function loading(
  make: () => ViewData | Promise<ViewData>,
  wording: LoadOptions["wording"],
): Example["open"] {
  return (view, state) => view.load(Promise.resolve().then(make), { ...state, wording });
}

export const EXAMPLES: Record<string, Example> = {
  ballplayers: {
    label: "Ballplayers",
    credit: `${LAHMAN}. Places: GeoNames, CC BY 4.0. Outlines: Natural Earth.`,
    state: { radius: "250km", tau: "14y", metric: "haversine" },
    open: loading(() => bundled("ballplayers"), {
      near: "were born",
      during: "in the major leagues",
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
  fair: {
    label: "Live feed (simulated)",
    credit: `${SYNTHETIC} A minute passes each second.`,
    state: { radius: 6, tau: "5min" },
    async open(view, { pattern, radius = 6, tau = "5min", camera = null }) {
      const wording = { during: "at a made-up fair" };
      runFair(
        await view.live({
          pattern,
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
