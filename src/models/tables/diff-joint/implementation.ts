import type { Random } from "../../../numeric/random.ts";
import { range } from "../../../numeric/summary.ts";
import type { Dataset } from "../../../table/dataset.ts";
import { Parameters, readSteps } from "../../../tensor/index.ts";
import { resultOf } from "../../apply.ts";
import { pickRows, type Rows, repeatRows, rowsOf } from "../../common/rows/batches.ts";
import { type DrawnRows, fillByRows } from "../../common/rows/fill.ts";
import { diffusionTrace } from "../../common/rows/trace.ts";
import type { Filling, Fitted, Frame, Implementation, Trace } from "../../contract.ts";
import { fit, valuesPerDraw } from "./fit.ts";
import { isFlagged } from "./flags.ts";
import { DATA_SPREAD, jointRows, jointWidth, type SampledGap, sampledGaps, valueScaling, valuesIn } from "./layout.ts";
import { betasOf, preconditioning, sigmasFor, sigmasOf } from "./levels.ts";
import { createDenoiser } from "./network.ts";
import type { DiffJointProbe } from "./probe.ts";
import { descend, drawStates } from "./sampler.ts";
import type { DiffJointSettings, DiffJointState } from "./types.ts";

const PROBED_ROWS = 30;

function open({ layout, checkpoint, thresholds }: DiffJointState, settings: DiffJointSettings): Fitted {
  const { keepEmpty, samples, flagRule } = settings;
  const store = Parameters.from(checkpoint.weights);
  const denoise = createDenoiser(store, jointWidth(layout), settings.width);
  const sampler = { denoise, sigmas: sigmasOf(settings.steps, settings.topNoise), repeats: settings.repeats };
  const scaling = valueScaling(layout);
  const flagged = (gap: SampledGap): boolean => isFlagged(gap, thresholds[gap.column], flagRule);

  function marksOf({ shape: [count, width] }: Rows, gaps: SampledGap[]): Uint8Array {
    const marks = new Uint8Array(count * width);
    for (const { row, column } of gaps) {
      const { start, size } = layout.columns[column];
      marks.fill(1, row * width + start, row * width + start + size);
    }
    return marks;
  }

  async function probeOf({ features }: Dataset, all: Rows, random: Random): Promise<DiffJointProbe> {
    const joint = pickRows(all, range(Math.min(PROBED_ROWS, all.shape[0])));
    const drawn = await resultOf(drawStates(sampler, repeatRows(joint, samples), random));
    const columns = layout.columns.map(({ name, candidate, category, start, size }) => ({
      name,
      candidate,
      categories: category ? features.slice(start, start + size).map((part) => part.name.slice(name.length + 3)) : null,
    }));
    const gaps = sampledGaps(layout, joint, drawn, samples).map((gap) => ({ ...gap, flagged: flagged(gap) }));
    return { columns, gaps, rows: joint.shape[0] };
  }

  return {
    window: 1,
    fill(request): Filling {
      // A generated row is one draw, and is blank where its own flags say so.
      const generating = request.task === "generate";
      const judged = generating ? 1 : samples;
      const rowLayout = { scaling, valuesPerDraw: valuesPerDraw(layout, settings) };
      return fillByRows(request, rowLayout, async function* (rows, random): AsyncGenerator<number, DrawnRows> {
        const joint = jointRows(layout, rows);
        const count = Math.max(request.draws, keepEmpty ? judged : 1);
        const drawn = yield* drawStates(sampler, repeatRows(joint, count), random);
        const values = valuesIn(layout, drawn);
        if (!keepEmpty) return { values };
        const kept = sampledGaps(layout, joint, drawn, judged).filter((gap) => (generating ? gap.votes : flagged(gap)));
        return { values, keptEmpty: marksOf(rows, kept) };
      });
    },
    /** States are shown as the network receives them, with a variance of 1 at every level. */
    async trace({ data, draws, betas }, random): Promise<Trace> {
      const joint = jointRows(layout, rowsOf(data, scaling));
      const sigmas = betas ? sigmasFor(betas) : sampler.sigmas;
      const levels = descend({ ...sampler, sigmas }, repeatRows(joint, draws), random.fork("reverse"));
      const shown = await readSteps(levels, ({ step, state, clean }) => ({
        state: state.mul(preconditioning(sigmas[sigmas.length - 1 - step]).input),
        clean: clean.mul(1 / DATA_SPREAD),
      }));
      const reverse = shown.map(
        ({ step, state, clean }): Frame => ({ step, state: valuesIn(layout, state), clean: valuesIn(layout, clean) }),
      );
      const probe = await probeOf(data, joint, random.fork("probe"));
      return { ...diffusionTrace(rowsOf(data), betas ?? betasOf(sigmas), reverse, random), probe };
    },
    dispose: () => store.dispose(),
  };
}

export const implementation: Implementation<DiffJointSettings, DiffJointState> = { fit, open };
