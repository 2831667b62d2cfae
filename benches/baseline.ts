/** This build against another, to see what a change costs. `PERDURE_BASELINE` names its `dist`. */
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { fail } from "../scripts/lib/shell.ts";
import type { Update } from "../www/api/index.ts";
import { agree, inTurns, listed, once, perdure, race, ratio, size } from "./measure.ts";
import { COUNTED } from "./triangles.ts";
import { generate, workloads } from "./workloads.ts";

type Build = typeof perdure;

const TARGET = { atMost: 1.05 };

export async function baseline(): Promise<void> {
  const folder = process.env.PERDURE_BASELINE ?? fail("set PERDURE_BASELINE to another dist");
  const other: Build = await import(pathToFileURL(resolve(folder, "index.js")).href);
  for (const { name, n } of COUNTED) {
    const data = generate(name, n);
    const count = (build: Build) => async () => {
      const graph = await build.createGraph(data);
      const answer = graph.count({ radius: 1, tau: workloads[name].tau });
      graph.free();
      return answer;
    };
    const [ours, theirs] = await race(count(perdure), count(other));
    agree(name, ours.value, theirs.value);
    ratio(`Count \`${name}\` (${size(n)}): this build / the baseline`, ours, theirs, TARGET);
  }

  const towns = generate("towns", 1e6);
  const graphs = await Promise.all([perdure, other].map((build) => build.createGraph(towns)));
  const [listOurs, listTheirs] = graphs.map(
    (graph) => () => listed(graph, { radius: 1, tau: 6000 }),
  );
  ratio("List `towns`: this build / the baseline", ...(await race(listOurs, listTheirs)), TARGET);
  const steps: Record<string, { from: Update; to: Update }> = {
    "τ 6000 → 5996": { from: { tau: 6000 }, to: { tau: 5996 } },
    "τ 5996 → 6000": { from: { tau: 5996 }, to: { tau: 6000 } },
    "ε 0.10 → 0.11": { from: { tau: 6000, eps: 0.1 }, to: { eps: 0.11 } },
  };
  const views = graphs.map((graph) => graph.view({ radius: 1 }));
  for (const [what, { from, to }] of Object.entries(steps)) {
    const [stepOurs, stepTheirs] = views.map((view) => () => {
      view.update(from);
      return once(() => view.update(to));
    });
    ratio(
      `\`towns\`, ${what}: this build / the baseline`,
      ...(await inTurns(stepOurs, stepTheirs)),
      TARGET,
    );
  }
}
