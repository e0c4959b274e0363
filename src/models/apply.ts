/** Fitting and using any model on data that is not yet coded. The engine does so, and so do models of models. */

import { LacunaError } from "../errors.ts";
import type { Random } from "../numeric/random.ts";
import { Codec, type Coding, fitChannelCoding, fitCoding } from "../prepare/coding.ts";
import type { Stages } from "../prepare/stages.ts";
import type { Dataset } from "../table/dataset.ts";
import { type Draws, drawsAt, positionOf } from "../table/draws.ts";
import type { Filling, FillRequest, FitContext, FitEvent, Fitted, Goal, Model } from "./contract.ts";
import type { Settings } from "./settings.ts";

/** Everything needed to use a fitted model elsewhere, as plain data. */
export interface TrainedModel extends Goal {
  model: string;
  settings: Settings;
  /** What the data went through before it was coded. A fit from Lacuna 0.1 has none. */
  stages?: Stages;
  coding: Coding;
  state: unknown;
  /** The user found a snapshot good enough, so the rest of the fit was never done. */
  stoppedEarly?: boolean;
}

/** Jobs answer in the model's own scale; `finish` joins all their answers in the user's units. */
export interface PreparedFill extends Filling {
  finish(parts: Draws[]): Draws;
}

export interface OpenModel {
  fitted: Fitted;
  prepare(request: FillRequest): PreparedFill;
}

export function codingFor(model: Model, data: Dataset): Coding {
  return model.spatial ? fitChannelCoding(data) : fitCoding(data, model.categories === "one-hot");
}

export async function* fitModel(
  model: Model,
  data: Dataset,
  context: FitContext,
  coding = codingFor(model, data),
): AsyncGenerator<FitEvent<TrainedModel>, TrainedModel> {
  const { task, horizon, settings } = context;
  const trained = (state: unknown): TrainedModel => ({ model: model.id, task, horizon, settings, coding, state });
  const fitting = (await model.load()).fit(new Codec(coding, data.features).encode(data), context);
  return trained(
    yield* mapEvents(fitting, (event) =>
      event.type === "snapshot" ? { type: "snapshot" as const, state: trained(event.state) } : event,
    ),
  );
}

/** The caller disposes `fitted`. */
export async function openModel(model: Model, trained: TrainedModel): Promise<OpenModel> {
  const fitted = await (await model.load()).open(trained.state, { ...model.formerly, ...trained.settings } as Settings);
  return {
    fitted,
    prepare(request): PreparedFill {
      const codec = new Codec(trained.coding, request.data.features);
      const cells = codec.encodeCells(request.cells);
      const draws = model.draws ? request.draws : 1;
      const filling =
        cells.length > 0 ? fitted.fill({ ...request, draws, cells, data: codec.encode(request.data) }) : NO_JOBS;
      return {
        jobs: filling.jobs,
        run: (job, random) => filling.run(job, random),
        finish(answers): Draws {
          const parts = filling.join?.(answers) ?? answers;
          return codec.decode(joinParts(model, parts, cells, parts[0]?.count ?? draws), request.cells);
        },
      };
    },
  };
}

const NO_JOBS: Filling = {
  jobs: 0,
  run(): never {
    throw new RangeError("There is nothing to fill.");
  },
};

function joinParts(model: Model, parts: Draws[], cells: Int32Array, count: number): Draws {
  const values = new Float64Array(cells.length * count).fill(Number.NaN);
  const point = parts.some((part) => part.point) && new Float64Array(cells.length).fill(Number.NaN);
  for (const part of parts) {
    part.cells.forEach((cell, index) => {
      const position = positionOf(cells, cell);
      if (position < 0) return;
      values.set(drawsAt(part, index), position * count);
      if (point && part.point) point[position] = part.point[index];
    });
  }
  if (!values.every(Number.isFinite)) {
    throw new LacunaError(
      `${model.title} gave values that are not finite numbers; lower its learning rate or try another model.`,
    );
  }
  const draws = { cells, count, values, ...(point && { point }) };
  if (!parts.some((part) => part.keptEmpty)) return draws;
  const keptEmpty = Int32Array.from(parts.flatMap((part) => [...(part.keptEmpty ?? [])])).sort();
  return { ...draws, keptEmpty };
}

/** Runs every job here, one after another, yielding the share done. */
export async function* fillWith(open: OpenModel, request: FillRequest, random: Random): AsyncGenerator<number, Draws> {
  const filling = open.prepare(request);
  const parts: Draws[] = [];
  for (let job = 0; job < filling.jobs; job++) {
    parts.push(yield* mapEvents(filling.run(job, random.fork(job)), (done) => (job + done) / filling.jobs));
  }
  return filling.finish(parts);
}

/** Passes on a generator's events, changed or (for undefined) dropped, and its result. Stopping early stops it too. */
export async function* mapEvents<From, To, Result>(
  source: AsyncGenerator<From, Result>,
  change: (event: From) => To | undefined | Promise<To | undefined>,
): AsyncGenerator<To, Result> {
  try {
    for (;;) {
      const next = await source.next();
      if (next.done) return next.value;
      const changed = await change(next.value);
      if (changed !== undefined) yield changed;
    }
  } finally {
    await source.return(undefined as Result);
  }
}

/** Runs a generator to its end for its result. */
export async function resultOf<Event, Result>(
  source: AsyncGenerator<Event, Result>,
  onEvent?: (event: Event) => void,
): Promise<Result> {
  return (await mapEvents(source, (event) => void onEvent?.(event)).next()).value as Result;
}
