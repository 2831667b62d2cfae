/** What ε costs and saves in a crowd. Each time is of a count, and includes building the index. */
import type { Pattern } from "../www/api/index.ts";
import { afresh, ms, race, ratio, report, type Timed } from "./measure.ts";
import { generate, workloads } from "./workloads.ts";

function counter(pattern: Pattern, n: number, eps: number): () => Promise<bigint> {
  const data = generate("crowd", n);
  const query = { pattern, radius: 1, tau: workloads.crowd.tau, eps };
  return () => afresh(data, (graph) => graph.count(query));
}

function perResult(what: string, [over, under]: Timed<bigint>[]): void {
  const each = ({ time, value }: Timed<bigint>) => time / Number(value);
  const detail = `${ms(over.time)} for ${over.value} / ${ms(under.time)} for ${under.value}`;
  report(what, detail, each(over) / each(under), "×", { atMost: 1.5 });
}

export async function leeway(): Promise<void> {
  for (const pattern of ["star:4", "sum", "union:3"] as const) {
    const what = `\`crowd\` (1,000), time for each \`${pattern}\`: ε = 0.5 / ε = 0`;
    perResult(what, await race(counter(pattern, 1000, 0.5), counter(pattern, 1000, 0)));
  }
  for (const pattern of ["union:3", "union-greedy:3"] as const) {
    const what = `\`crowd\` at ε = 0.5, time for each \`${pattern}\`: 4,000 / 1,000`;
    perResult(what, await race(counter(pattern, 4000, 0.5), counter(pattern, 1000, 0.5)));
  }
  const [paths, triangles] = await race(counter("path:3", 2000, 0), counter("triangle", 2000, 0));
  ratio("`crowd` (2,000), count: `path:3` / triangles", paths, triangles, { atMost: 15 });
}
