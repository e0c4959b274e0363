/** The figures behind docs/results.md. They are kept so that one model can be measured again alone. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** Against the best baseline on the same cells, by the interval of their difference. */
export type Standing = "better" | "tie" | "worse";

export interface Filled extends Record<"crps" | "mae" | "coverage" | "accuracy", number | null> {
  byCrps: Standing;
  byMae: Standing;
  /** For a calibrated forecast. */
  coverageBefore?: number | null;
  /** For an anchored run: its anchor alone, and how the run stands against that. */
  alone?: { crps: number | null; standing: Standing };
}

export type Generated = Record<"toldApart" | "correlations" | "copies", number | null>;

export interface Measured {
  seconds: number;
  filled?: Filled;
  generated?: Generated;
}

export interface Results {
  machine: string;
  /** By case, then by model, with `ANCHORED` after the id of one that ran with the anchor on. */
  cases: Record<string, Record<string, Measured>>;
}

export const ANCHORED = "+anchor";

const PATH = new URL("measured.json", import.meta.url);

export function readResults(): Results {
  return existsSync(PATH) ? JSON.parse(readFileSync(PATH, "utf8")) : { machine: "", cases: {} };
}

export function writeResults(results: Results): void {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === "number" ? Number(value.toPrecision(4)) : value;
  writeFileSync(PATH, `${JSON.stringify(results, rounded, 2)}\n`);
}
