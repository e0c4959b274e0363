/** Rubin's rules: analyse each completed table, then combine the answers so that the gaps' uncertainty counts. */
import { LacunaError } from "../../errors.ts";
import { studentQuantile } from "../../numeric/student.ts";
import { deviation, mean } from "../../numeric/summary.ts";

export interface Pooled {
  term: string;
  estimate: number;
  standardError: number;
  /** 95%, from Student's t. */
  interval: [low: number, high: number];
  degreesOfFreedom: number;
  /** Mean variance within a completed table, and variance between them. */
  within: number;
  between: number;
  /** The fraction of missing information. */
  missingInformation: number;
  /** The estimate from each completed table. */
  estimates: number[];
}

/** Degrees of freedom follow Barnard and Rubin (1999), from those of a complete table. */
export function poolEstimates(term: string, estimates: number[], variances: number[], completeDf: number): Pooled {
  const count = estimates.length;
  if (count < 2) throw new LacunaError("Pooling needs at least 2 draws; choose a model that draws, or ask for more.");
  const [estimate, within] = [mean(estimates), mean(variances)];
  const between = (deviation(estimates) ** 2 * count) / (count - 1);
  const total = within + (1 + 1 / count) * between;
  const share = total > 0 ? 1 - within / total : 0;
  const observedDf = ((completeDf + 1) / (completeDf + 3)) * completeDf * (1 - share);
  const degreesOfFreedom = 1 / (share ** 2 / (count - 1) + 1 / observedDf);
  const standardError = Math.sqrt(total);
  const margin = studentQuantile(degreesOfFreedom) * standardError;
  const missingInformation = share + (2 * (1 - share)) / (degreesOfFreedom + 3);
  const interval: Pooled["interval"] = [estimate - margin, estimate + margin];
  return { term, estimate, standardError, interval, degreesOfFreedom, within, between, missingInformation, estimates };
}
