import { type Analysis, type PooledAnalysis, poolAnalysis } from "../../audit/inference/analysis.ts";
import { IMPROPER_DRAWS } from "../../report/advice.ts";
import type { Dataset } from "../../table/dataset.ts";
import { drawsAreProper } from "../run/fit.ts";
import type { Outcome } from "../run/perform.ts";
import { writtenDraws } from "./export.ts";
import { editedAnswer } from "./last-word.ts";

/** Pools the draws that an export would hold: the file's own gaps, with the hidden cells given back. */
export function pooledOf(file: Dataset, outcome: Outcome, analysis: Analysis): PooledAnalysis {
  const answer = editedAnswer(file, outcome);
  const pooled = poolAnalysis(answer.data, writtenDraws(file, answer, outcome.rulings), analysis);
  const improper = pooled.completeRows < pooled.rows && !drawsAreProper(outcome.fit);
  return improper ? { ...pooled, cautions: [IMPROPER_DRAWS, ...pooled.cautions] } : pooled;
}
