/** The figures behind docs/results.md. They are kept so that one model can be measured again alone. */
import { existsSync, readFileSync, writeFileSync } from "node:fs";

/** Against the best baseline on the same cells, by the interval of their difference. */
export type Standing = "better" | "tie" | "worse";

export interface Filled extends Record<"crps" | "mae" | "coverage" | "accuracy", number | null> {
  byCrps: Standing;
  byMae: Standing;
}

export type Generated = Record<"toldApart" | "correlations" | "copies", number | null>;

export interface Measured {
  seconds: number;
  filled?: Filled;
  generated?: Generated;
}

export interface Results {
  machine: string;
  /** By case, then by model. */
  cases: Record<string, Record<string, Measured>>;
}

const PATH = new URL("measured.json", import.meta.url);

export function readResults(): Results {
  return existsSync(PATH) ? JSON.parse(readFileSync(PATH, "utf8")) : { machine: "", cases: {} };
}

export function writeResults(results: Results): void {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === "number" ? Number(value.toPrecision(4)) : value;
  writeFileSync(PATH, `${JSON.stringify(results, rounded, 2)}\n`);
}
