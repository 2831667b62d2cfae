/** What totals can be sorted by. */
export const SORTS = ["total", "share", "meetings", "longest", "p"] as const;
export type Sort = (typeof SORTS)[number];
