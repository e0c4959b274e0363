/** Small computations that teach something, apart from any run. They have a worker of their own. */
import type { SlowStep } from "../../models/series/csdi/slow-step.ts";
import type { ExampleG, ExampleShift } from "../../models/tables/mice/examples.ts";
import { startTensors } from "../backend/start.ts";
import type { PlaneAnswer, PlaneOrder } from "./plane.ts";

export const demonstrations = {
  async exampleG(noise: number): Promise<ExampleG> {
    return (await import("../../models/tables/mice/examples.ts")).exampleG(noise);
  },
  async exampleShift(shift: number): Promise<ExampleShift> {
    return (await import("../../models/tables/mice/examples.ts")).exampleShift(shift);
  },
  async plane(order: PlaneOrder): Promise<PlaneAnswer> {
    return (await import("./plane.ts")).answerOnPlane(order);
  },
  async slowStep(column: Float64Array, earlierSteps: number): Promise<SlowStep> {
    await startTensors("wasm");
    return (await import("../../models/series/csdi/slow-step.ts")).slowStep(column, earlierSteps);
  },
};
