/** What was chosen, assumed or skipped on the way to an answer. */

/** What a note is about. Codes are stable; messages may improve. */
export type NoteCode =
  | "encoding"
  | "part_chosen"
  | "passed_over"
  | "files_left_out"
  | "interpolation"
  | "header"
  | "kind_chosen"
  | "column_chosen"
  | "position_form"
  | "time_joined"
  | "time_form"
  | "times_backwards"
  | "open_ends"
  | "placeholder_starts"
  | "at_origin"
  | "default_gap"
  | "mostly_absent"
  | "doubtful_reading"
  | "doubtful_times"
  | "doubtful_distances"
  | "height_left_out"
  | "jumps"
  | "clock_restarts"
  | "segments"
  | "two_sides"
  | "default_hold"
  | "namesakes"
  | "lookalike_ids"
  | "skipped_rows"
  | "short_rows"
  | "rows_merged"
  | "two_places"
  | "no_attributes"
  | "unlisted_ids"
  | "nothing_passes"
  | "not_comparable"
  | "spikes";

export interface Note {
  code: NoteCode;
  /** A warning says that the answer may be wrong, or lacks some of the data. */
  level: "note" | "warning";
  /** The option of `readTable` that would change what it tells of, if there is one. */
  option?: string;
  message: string;
  /** The message with no option named, for an interface that offers the option beside it. */
  plain: string;
}
