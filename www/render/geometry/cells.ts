/** Left, top, right and bottom of each cell, given any number for each row's cell, or 0 for none. */
export function cellBoxes(cells: Uint32Array, positions: ArrayLike<number>): Float64Array {
  const places = new Map<number, number>();
  for (const cell of cells) if (cell > 0 && !places.has(cell)) places.set(cell, 4 * places.size);
  const boxes = new Float64Array(4 * places.size).map((_, at) =>
    at % 4 < 2 ? Infinity : -Infinity,
  );
  cells.forEach((cell, row) => {
    const place = places.get(cell);
    for (let axis = 0; axis < 2 && place !== undefined; axis++) {
      const at = place + axis;
      boxes[at] = Math.min(boxes[at], positions[2 * row + axis]);
      boxes[at + 2] = Math.max(boxes[at + 2], positions[2 * row + axis]);
    }
  });
  return boxes;
}
