import { startBackend } from "../../src/tensor/backend.ts";
import { type Measurement, type Row, race } from "./row.ts";
import { type TimedModel, trainingStep } from "./training-steps.ts";

export function trainingRow(model: TimedModel, size: string, speedup: number): Row {
  return {
    title: `${model} training step (${size}), against shipped WASM`,
    target: `${speedup} times`,
    async measure(): Promise<Measurement> {
      await startBackend("wasm");
      const [ours, shipped] = [trainingStep(model, false), trainingStep(model, true)];
      return race(
        () => ours().dispose(),
        () => shipped().dispose(),
        speedup,
      );
    },
  };
}
