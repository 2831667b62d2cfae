/** Seeded inputs. Each is queried with radius 1 and its own tau, and all but `corner` are Euclidean. */

export interface Random {
  uniform(): number;
  normal(): number;
  exponential(mean: number): number;
}

interface Workload {
  tau: number;
  rows(n: number, g: Random): () => [position: number[], start: number, length: number];
}

export interface Data {
  coords: Float64Array;
  dim: number;
  starts: Float64Array;
  ends: Float64Array;
}

export function random(seed: number): Random {
  let state = seed >>> 0;
  const uniform = () => {
    state = (state + 0x9e3779b9) >>> 0;
    let z = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
    return (((z ^ (z >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  };
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const exponential = (mean: number) => -mean * Math.log(uniform());
  return { uniform, normal, exponential };
}

/** Each entry returns a function that draws one row: [coordinates, start, length]. */
export const workloads: Record<string, Workload> = {
  // Even density, about 60 spatial neighbours a point, half of the timeline alive at once.
  uniform: {
    tau: 20_000,
    rows: (n, g) => () => {
      const side = Math.sqrt(n / 20);
      return [[g.uniform() * side, g.uniform() * side], g.uniform() * 1e5, g.exponential(5e4)];
    },
  },
  // Clusters of very different density on a long timeline: most neighbours never meet.
  towns: {
    tau: 2_000,
    rows: (n, g) => {
      const side = Math.sqrt(n / 4);
      const towns = Array.from({ length: Math.ceil(n / 2000) }, () => ({
        x: g.uniform() * side,
        y: g.uniform() * side,
        spread: 0.5 + 3 * g.uniform(),
      }));
      return () => {
        const { x, y, spread } = towns[Math.floor(g.uniform() * towns.length)];
        const position = [x + spread * g.normal(), y + spread * g.normal()];
        return [position, g.uniform() * 1e6, Math.exp(9 + g.normal())];
      };
    },
  },
  // One busy place: a quadratic spatial graph and a linear answer.
  station: {
    tau: 500,
    rows: (n, g) => () => [
      [g.uniform() * 2, g.uniform() * 2],
      g.uniform() * n * 50,
      g.exponential(1e3),
    ],
  },
  // Everyone is near and overlaps in time, but almost nobody for long enough.
  nearmiss: {
    tau: 1e9,
    rows: (n, g) => () => {
      const position = [g.uniform() * 2, g.uniform() * 2];
      return [position, g.uniform() * 1e9, 1e9 + g.exponential(1e10 / n)];
    },
  },
  // A cubic answer: count it, never list it.
  crowd: {
    tau: 20_000,
    rows: (_, g) => () => [
      [g.uniform() * 3, g.uniform() * 3],
      g.uniform() * 1e5,
      g.exponential(5e4),
    ],
  },
  // Made to defeat filter-and-test under Chebyshev: brief points on two sides of a corner, whose
  // common box reaches 2√n lasting points that none of them does.
  corner: {
    tau: 1,
    rows: (n, g) => {
      let row = 0;
      return () => {
        const x = g.uniform() / 100;
        const y = g.uniform() / 100;
        if (++row <= 2 * Math.sqrt(n)) return [[0.95 + x, 0.95 + y], 0, 1e9];
        return [row % 2 ? [-x, -0.1 - y] : [-0.1 - x, -y], 2 * row, 1];
      };
    },
  },
  // 64 coordinates, intrinsic dimension 4.
  embedding: {
    tau: 20_000,
    rows: (n, g) => {
      const side = (n / 12) ** 0.25;
      const basis = Array.from({ length: 64 }, () =>
        Array.from({ length: 4 }, () => g.normal() / 8),
      );
      return () => {
        const latent = Array.from({ length: 4 }, () => g.uniform() * side);
        const position = basis.map((axis) => axis.reduce((sum, w, i) => sum + w * latent[i], 0));
        return [position, g.uniform() * 1e5, g.exponential(5e4)];
      };
    },
  },
};

export function generate(name: string, n: number, seed = 1): Data {
  const draw = workloads[name].rows(n, random(seed));
  const starts = new Float64Array(n);
  const ends = new Float64Array(n);
  let coords = new Float64Array();
  for (let i = 0; i < n; i++) {
    const [position, start, length] = draw();
    if (i === 0) coords = new Float64Array(n * position.length);
    coords.set(position, i * position.length);
    starts[i] = Math.round(start);
    ends[i] = starts[i] + Math.round(length);
  }
  return { coords, dim: coords.length / n, starts, ends };
}
