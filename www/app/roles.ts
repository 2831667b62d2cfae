/** The role of each column, as the preview shows it, and as the reader's options say it. */
import type { Preview, TableOptions } from "../api/worker.ts";

export type Kind = Preview["kind"];

const LABELS = {
  "": "Not used",
  lat: "Latitude",
  lon: "Longitude",
  coords: "Coordinate",
  position: "Whole position",
  place: "Named place",
  source: "One id",
  target: "Other id",
  start: "Start",
  "start part": "Part of the start",
  end: "End",
  "end part": "Part of the end",
  duration: "Duration",
  time: "Time",
  "time part": "Part of the time",
  id: "Id",
  "id part": "Part of the id",
  name: "Name",
  "id name": "Id and name",
};
export type Role = keyof typeof LABELS;

const POSITION: Role[] = ["lat", "lon", "coords", "position"];
const LIFESPAN: Role[] = ["start", "start part", "end", "end part", "duration"];
const INSTANT: Role[] = ["time", "time part"];
const LABELLING: Role[] = ["id", "id part", "name", "id name"];

export const KINDS: Record<Kind, { label: string; needs: string; roles: Role[] }> = {
  points: {
    label: "Points that stand still",
    needs: "Each row needs a position and a start. It may have an end or a duration.",
    roles: [...POSITION, ...LIFESPAN, ...LABELLING],
  },
  tracks: {
    label: "Tracks of things that move",
    needs: "Each row needs an id, a time and a position.",
    roles: [...POSITION, ...INSTANT, ...LABELLING],
  },
  contacts: {
    label: "Contacts between two ids",
    needs: "Each row needs two ids, and a time or else a start and an end.",
    roles: ["source", "target", ...INSTANT, ...LIFESPAN],
  },
  visits: {
    label: "Visits to named places",
    needs: "Each row needs an id, a place, and a time or else a start and an end.",
    roles: ["place", ...INSTANT, ...LIFESPAN, ...LABELLING],
  },
};

/** The options that name one column, or the parts of one value. */
const NAMING = [
  "lat",
  "lon",
  "source",
  "target",
  "place",
  "start",
  "end",
  "duration",
  "time",
  "id",
  "name",
] as const;
type Naming = (typeof NAMING)[number];

/** The options that cannot be given together with each. */
const EXCLUDED: Partial<Record<Naming, Naming[]>> = {
  start: ["time"],
  end: ["time", "duration"],
  duration: ["time", "end"],
  time: ["start", "end", "duration"],
};

export const rolesOf = (kind: Kind): Record<string, string> =>
  Object.fromEntries((["", ...KINDS[kind].roles] as Role[]).map((role) => [role, LABELS[role]]));

/** The columns that the reader uses for each option. */
function used({ columns, isGeographic }: Preview): Record<Naming, string[]> {
  const { coords, startParts, time } = columns;
  const only = (name: string | null) => (name === null ? [] : [name]);
  const hasAngles = isGeographic && coords.length === 2;
  return {
    lon: hasAngles ? [coords[0]] : [],
    lat: hasAngles ? [coords[1]] : [],
    source: only(columns.source),
    target: only(columns.target),
    place: only(columns.place),
    start: time === null ? startParts : [],
    end: columns.endParts,
    duration: only(columns.duration),
    time: time === null ? [] : startParts,
    id: columns.idParts,
    name: only(columns.name),
  };
}

/** What the reader uses the column for, or else what it was asked to, while a partner is lacking. */
export function roleOf(column: string, preview: Preview, options: TableOptions): Role {
  const columns = used(preview);
  const held = NAMING.filter((option) => columns[option].includes(column));
  if (held.join(" ") === "id name") return "id name";
  if (held.length > 0)
    return columns[held[0]][0] === column ? held[0] : (`${held[0]} part` as Role);
  const { coords } = preview.columns;
  if (coords.includes(column)) return preview.isGeographic ? "position" : "coords";
  if ([options.coords].flat().includes(column)) return "coords";
  return NAMING.find((option) => options[option] === column) ?? "";
}

/** Another kind has other roles, so they are all detected again. */
export function withKind(options: TableOptions, kind: Kind | undefined): TableOptions {
  const { sheet, encoding, dates, century, decimal, skipOrigin, keepMarked } = options;
  return { sheet, encoding, dates, century, decimal, skipOrigin, keepMarked, kind };
}

/** A role that is left empty is detected again, among the columns that have not been chosen for. */
export function withRole(
  options: TableOptions,
  preview: Preview,
  column: string,
  role: Role,
): TableOptions {
  const columns = used(preview);
  const others = (names: readonly string[]) => names.filter((name) => name !== column);
  const changed = {
    ...options,
    kind: preview.kind,
    ignore: [...others(options.ignore ?? []), column],
  };
  for (const option of NAMING) {
    if (columns[option].includes(column) || options[option] === column) {
      const isOptional = option === "id" || option === "name";
      changed[option] = others(columns[option]).join(",") || (isOptional ? "" : undefined);
    }
  }
  const coords = others(preview.columns.coords);
  if (role === "coords" || role === "position") {
    changed.coords = role === "position" ? [column] : [...coords, column];
    changed.lat = undefined;
    changed.lon = undefined;
    if (role === "position") changed.metric = undefined;
    else if (preview.isGeographic) changed.metric = "euclidean";
  } else if (role === "lat" || role === "lon") {
    changed.coords = undefined;
    changed.metric = undefined;
  } else if (!preview.isGeographic && preview.columns.coords.includes(column)) {
    changed.coords = coords;
  } else if (changed.coords) {
    changed.coords = others([changed.coords].flat());
  }
  const words = role.split(" ");
  for (const option of NAMING.filter((option) => words.includes(option))) {
    const parts = words.includes("part") ? [...others(columns[option]), column] : [column];
    changed[option] = parts.join(",");
    for (const excluded of EXCLUDED[option] ?? []) changed[excluded] = undefined;
    if (EXCLUDED[option]?.includes("time")) changed.hold = undefined;
  }
  return changed;
}
