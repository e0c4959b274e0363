import type { TrainedModel } from "../models/apply.ts";
import type { FitEvent } from "../models/contract.ts";
import type { BackendName } from "../tensor/backend.ts";

export type RunEvent =
  | Exclude<FitEvent<TrainedModel>, { type: "progress" }>
  /** `done` runs from 0 to 1 once in each phase. A phase may have several stages. */
  | { type: "progress"; phase: string; stage: string; done: number }
  /** The run moved to another backend. */
  | { type: "backend"; name: BackendName };
