/** Made-up files as text, and results as rows, for tests that judge an answer as it is written. */
import fc from "fast-check";
import Papa from "papaparse";
import { createRandom, type Random } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";

type Cell = string | number;

export function csvOf(header: string, rows: number, line: (row: number) => Cell[]): string {
  return [header, ...range(rows).map((row) => line(row).join())].join("\n");
}

/** Numbers are read as such, and an empty cell is null. */
export function rowsOf(text: string): Record<string, Cell | null>[] {
  return Papa.parse<Record<string, Cell | null>>(text.trim(), {
    header: true,
    transform: (cell) => (cell === "" ? null : Number.isNaN(Number(cell)) ? cell : Number(cell)),
  }).data;
}

export function hourAt(row: number): string {
  return new Date(Date.UTC(2024, 2, 1, row)).toISOString().slice(0, 16).replace("T", " ");
}

export function dayAt(row: number): string {
  return hourAt(24 * row).slice(0, 10);
}

/** Empties about this share of the cells. */
export function gappy(random: Random, share: number, ...cells: Cell[]): Cell[] {
  return cells.map((cell) => (random.uniform() < share ? "" : cell));
}

/** A property over files that each come from one seed. */
export function forSeeds(check: (random: Random) => Promise<void>, numRuns = 4): Promise<void> {
  const property = fc.asyncProperty(fc.nat(), (seed) => check(createRandom(seed)));
  return fc.assert(property, { seed: 15, numRuns, endOnFailure: true });
}
