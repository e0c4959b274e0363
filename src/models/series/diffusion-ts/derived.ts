/** What follows from the settings, for both the descriptor and the implementation. */

/** What a row counts for against `batchCells`. */
export const CELLS_PER_ROW = 8;
