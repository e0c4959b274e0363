import { LacunaError } from "../errors.ts";

export const limits = { bytes: 200 * 2 ** 20, cells: 20_000_000, columns: 2000, newRows: 2_000_000 } as const;

/** The fewest rows that a model can learn anything from. */
export const minimumRows = 3;

export function checkBytes(bytes: number, subject: string): void {
  if (bytes > limits.bytes)
    throw new LacunaError(`${subject} is over the limit of 200 MB; split it or keep fewer rows.`);
}

export function checkCells(cells: number, subject: string): void {
  if (cells > limits.cells) {
    throw new LacunaError(`${subject} has more than the limit of 20 million cells; keep fewer rows or columns.`);
  }
}

export function checkColumns(columns: number, subject: string): void {
  if (columns > limits.columns) {
    throw new LacunaError(`${subject} has more than the limit of 2,000 columns; keep fewer columns.`);
  }
}
