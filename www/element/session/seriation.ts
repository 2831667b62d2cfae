/** An order in which those who keep together are neighbours. */

/**
 * Joins the two clusters with the greatest mean affinity until one is left, each time at the two
 * ends that have most to do with each other. `affinities` has `length` numbers for each.
 */
export function seriate(length: number, affinities: Float64Array): number[] {
  const between = (a: number, b: number) => affinities[a * length + b];
  const sums = affinities.slice();
  const clusters = new Map(Array.from({ length }, (_, at) => [at, [at]]));
  while (clusters.size > 1) {
    let best = { mean: -1, one: 0, other: 0 };
    for (const [one, ones] of clusters) {
      for (const [other, others] of clusters) {
        const mean = sums[one * length + other] / (ones.length * others.length);
        if (one < other && mean > best.mean) best = { mean, one, other };
      }
    }
    const { one, other } = best;
    const [ones = [], others = []] = [clusters.get(one), clusters.get(other)];
    const pull = (end: number, cluster: number[]) =>
      cluster.reduce((sum, member) => sum + between(end, member), 0);
    if (pull(ones[0], others) > pull(ones[ones.length - 1], others)) ones.reverse();
    if (pull(others[others.length - 1], ones) > pull(others[0], ones)) others.reverse();
    clusters.set(one, [...ones, ...others]);
    clusters.delete(other);
    for (const third of clusters.keys()) {
      sums[one * length + third] += sums[other * length + third];
      sums[third * length + one] = sums[one * length + third];
    }
  }
  return [...clusters.values()].flat();
}
