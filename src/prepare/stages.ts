/**
 * The one way from the user's table to a model and back.
 *
 *   table -> suspects -> rules -> scales -> coding -> model
 *   table <- point value <- rules <- calibration <- scales <- coding
 *
 * Stages are fitted after hiding, so they never see the truth. Coding is fitted with the model (`models/apply.ts`).
 */

import type { Dataset } from "../table/dataset.ts";
import { knownStage } from "./known.ts";
import { rulesStage } from "./rules/stage.ts";
import { seriesScaleStage } from "./series-scale.ts";
import { shiftsStage } from "./shifts.ts";
import { skewStage } from "./skew.ts";
import { chain, type Passage, type Question, type Stage, type StageContext } from "./stage.ts";
import { suspectsStage } from "./suspects/index.ts";
import { yearlyStage } from "./yearly.ts";
import { zerosStage } from "./zeros.ts";

/** Calibration stands between the two lists: it stretches the free quantities, in their own units. */
const FREEING = { suspects: suspectsStage, rules: rulesStage };
const SCALING = {
  zeros: zerosStage,
  shifts: shiftsStage,
  skew: skewStage,
  seriesScale: seriesScaleStage,
  yearly: yearlyStage,
  known: knownStage,
};

type StateOf<Own> = Own extends Stage<infer State> ? State : never;
type All = typeof FREEING & typeof SCALING;

/** Each stage's state, where it has something to do. It is saved with the fit. */
export type Stages = { [Name in keyof All]?: StateOf<All[Name]> };

export function fitStages(data: Dataset, context: StageContext): { stages: Stages; data: Dataset } {
  const stages: Record<string, unknown> = {};
  let question: Question = { data, cells: new Int32Array() };
  for (const [name, stage] of Object.entries<Stage>({ ...FREEING, ...SCALING })) {
    const state = stage.fit(question.data, context);
    if (state === null) continue;
    stages[name] = state;
    question = stage.forward(state, question, context.task).question;
  }
  return { stages, data: question.data };
}

function through(
  list: Record<string, Stage>,
): (stages: Stages, question: Question, task: StageContext["task"]) => Passage {
  return (stages, question, task) =>
    chain(
      question,
      Object.entries(list).map(([name, stage]) => (outer) => {
        const state = stages[name as keyof Stages];
        return state ? stage.forward(state, outer, task) : null;
      }),
    );
}

export const freed = through(FREEING);
export const scaled = through(SCALING);
/** The question as the model meets it. */
export const prepared = through({ ...FREEING, ...SCALING });
