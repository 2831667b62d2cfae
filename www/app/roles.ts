/** The role of each column, as the preview shows it, and as the reader's options say it. */
import type { Table, TableOptions } from "../api/worker.ts";

export const ROLES = {
  "": "Not used",
  lat: "Latitude",
  lon: "Longitude",
  coords: "Coordinate",
  start: "Start",
  end: "End",
  duration: "Duration",
  id: "Id",
  name: "Name",
  "id name": "Id and name",
};
export type Role = keyof typeof ROLES;

const SINGLE = ["lat", "lon", "start", "end", "duration", "id", "name"] as const;

/** Options that name every column that the reader used. */
export function optionsOf({ columns, metric }: Table): TableOptions {
  const { coords, start, end, duration, id, name } = columns;
  const position =
    metric === "haversine"
      ? { lon: coords[0], lat: coords[1], coords: undefined }
      : { lon: undefined, lat: undefined, coords };
  return {
    ...position,
    start,
    end: end ?? undefined,
    duration: duration ?? undefined,
    id: id ?? "",
    name: name ?? "",
  };
}

export function roleOf(column: string, options: TableOptions): Role {
  const roles = SINGLE.filter((role) => options[role] === column).join(" ");
  return roles in ROLES && roles
    ? (roles as Role)
    : options.coords?.includes(column)
      ? "coords"
      : "";
}

/** A role that is left empty is detected again, except that there may be no id and no name. */
export function withRole(options: TableOptions, column: string, role: Role): TableOptions {
  const changed = {
    ...options,
    coords: [...(options.coords ?? [])].filter((name) => name !== column),
  };
  for (const held of SINGLE.filter((held) => changed[held] === column)) {
    changed[held] = held === "id" || held === "name" ? "" : undefined;
  }
  if (role === "coords") {
    changed.coords.push(...[changed.lon, changed.lat, column].filter((name) => name !== undefined));
    changed.lat = undefined;
    changed.lon = undefined;
  }
  if (role === "lat" || role === "lon") {
    changed.coords = [];
    changed.metric = undefined;
  }
  if (role === "end" || role === "duration") {
    changed.end = undefined;
    changed.duration = undefined;
  }
  for (const given of SINGLE.filter((given) => role.split(" ").includes(given)))
    changed[given] = column;
  if (role === "coords" && options.lat) changed.metric = "euclidean";
  return changed;
}
