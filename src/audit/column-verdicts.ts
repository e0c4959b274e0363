/** Each column's own verdict, in its own units. */
import type { Dataset, Feature } from "../table/dataset.ts";
import type { Warning } from "./checks/check.ts";
import type { Duel } from "./duels.ts";
import { midSentence, percent } from "./verdict.ts";

export interface ColumnVerdict {
  name: string;
  /** "failed" if any check fails in it. Otherwise how it stands to its baseline. */
  status: "better" | "tie" | "untested" | "failed";
  /** How it stands to its baseline, whatever the checks say. */
  outcome: Duel["outcome"];
  sentence: string;
  /** The simple rule that is strongest in this column. It and the errors are null where nothing was scored. */
  baseline: string | null;
  /** Mean absolute errors in the column's units; for categories, the shares that are wrong. */
  error: number | null;
  baselineError: number | null;
  faults: Warning["kind"][];
}

const PLAIN_NAMES: Record<string, string> = {
  "Linear interpolation": "a straight line",
  "Column mean": "its mean",
  "Last value": "the last value",
  "Seasonal naive": "the last season",
};

function rounded(value: number): string {
  if (value > 0 && (value < 1e-4 || value >= 1e10)) return value.toExponential(1);
  return value.toLocaleString("en-US", { maximumSignificantDigits: value < 1 ? 2 : 3 });
}

function sentenceOf({ name, kind, unit }: Feature, rival: string, own: number, other: number): string {
  const plain = PLAIN_NAMES[rival] ?? midSentence(rival);
  if (kind === "category") {
    const rule =
      rival === "Column mean" ? "its commonest value" : rival === "Linear interpolation" ? "its neighbour" : plain;
    return `${name} is right ${percent(1 - own)} of the time; ${rule}, ${percent(1 - other)}.`;
  }
  return `${name} is typically off by ${rounded(own)}${unit ? ` ${unit}` : ""}; ${plain}, by ${rounded(other)}.`;
}

export function withFaults(column: Omit<ColumnVerdict, "status" | "faults">, warnings: Warning[]): ColumnVerdict {
  const own = warnings.filter(({ kind, columns }) => kind !== "few-cells" && columns.includes(column.name));
  const faults = [...new Set(own.map(({ kind }) => kind))];
  return { ...column, status: faults.length > 0 || column.outcome === "worse" ? "failed" : column.outcome, faults };
}

/** For the `features` in which anything was filled. */
export function columnVerdicts(
  data: Dataset,
  features: number[],
  duels: Duel[],
  spreads: number[],
  warnings: Warning[],
): ColumnVerdict[] {
  return features.map((index): ColumnVerdict => {
    const feature = data.features[index];
    const { name } = feature;
    const duel = duels.find((each) => each.feature === index);
    const outcome = duel?.outcome ?? "untested";
    if (!duel) {
      const sentence = `${name} was not tested, so its error is unknown.`;
      return withFaults({ name, outcome, sentence, baseline: null, error: null, baselineError: null }, warnings);
    }
    const unit = feature.kind === "category" ? 1 : spreads[index];
    const [baseline, error, baselineError] = [duel.rival.title, duel.own * unit, duel.other * unit];
    const sentence = sentenceOf(feature, baseline, error, baselineError);
    return withFaults({ name, outcome, sentence, baseline, error, baselineError }, warnings);
  });
}
