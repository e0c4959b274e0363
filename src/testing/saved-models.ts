/**
 * The fixtures that hold every model to the saved format. Each is a `.lacuna` model with one more key, `recorded`, which
 * the reader passes over: a question, and what the model answered when it was saved.
 */
import { readyCompute } from "../engine/backend/start.ts";
import type { Question } from "../engine/run/trial.ts";
import { FORMAT_VERSION } from "../engine/saved/document.ts";
import { fillWith, openModel, resultOf, type TrainedModel } from "../models/apply.ts";
import type { Model, Task } from "../models/contract.ts";
import { findModel, models } from "../models/registry.ts";
import type { Settings } from "../models/settings.ts";
import { createRandom } from "../numeric/random.ts";
import type { DataKind } from "../table/dataset.ts";

export const FIXTURE_FOLDER = "src/engine/saved/fixtures/models";

export interface Recorded {
  question: Question;
  values: Float64Array;
}

export interface FixtureCase {
  file: string;
  model: Model;
  task: Task;
  kind: DataKind;
  /** Laid over the model's `tiny` settings. */
  settings: Settings;
}

/** Settings under which a model keeps other weights, or another kind of state. They go with its first task. */
const VARIANTS: Record<string, Record<string, Settings>> = {
  csdi: { anchor: { anchor: true } },
  "ctd-mtsi": { csdi: { backbone: "csdi" } },
  dynasti: { fourier: { fourier: true, harmonics: 2 } },
  fadti: { convolution: { temporal: "convolution" } },
  "im-iwae": { nonlinear: { maskNetwork: "nonlinear" } },
  "latent-diffusion": { data: { space: "data" } },
  ls4: { plain: { latent: false, widen: true } },
  missdiff: { mlp: { network: "mlp" } },
  "process-diffusion": { neural: { imputer: "neural-process" } },
  stats: { anchor: { anchor: true } },
  "weighted-imputation": { forest: { regressor: "forest", trees: 2 } },
};

function casesOf(model: Model): FixtureCase[] {
  const caseOf = (task: Task, kind: DataKind, variant: string[] = [], settings: Settings = {}): FixtureCase => {
    const file = `${[model.id, task, kind, ...variant, `v${FORMAT_VERSION}`].join("-")}.lacuna`;
    return { file, model, task, kind, settings };
  };
  return [
    ...model.tasks.flatMap((task) =>
      model.data.filter((kind) => task !== "forecast" || kind === "series").map((kind) => caseOf(task, kind)),
    ),
    ...Object.entries(VARIANTS[model.id] ?? {}).map(([name, settings]) =>
      caseOf(model.tasks[0], model.data[0], [name], settings),
    ),
  ];
}

/** These store another state than they did in version 1. For the rest, a fixture of any version serves. */
const RESHAPED = ["auto"];

export function hasFixture({ file, model }: FixtureCase, files: string[]): boolean {
  if (RESHAPED.includes(model.id)) return files.includes(file);
  return files.some((other) => other.replace(/\d+\.lacuna$/, `${FORMAT_VERSION}.lacuna`) === file);
}

/** What there must be a fixture of. */
export const FIXTURE_CASES = models.flatMap(casesOf);

export async function answerOf(trained: TrainedModel, question: Question): Promise<Float64Array> {
  const model = findModel(trained.model);
  await readyCompute(model, "wasm");
  const open = await openModel(model, trained);
  try {
    const request = { ...question, task: trained.task, horizon: trained.horizon, draws: 2 };
    return (await resultOf(fillWith(open, request, createRandom(2)))).values;
  } finally {
    open.fitted.dispose?.();
  }
}
