import type { TrainedModel } from "../../models/apply.ts";
import type { Assessment } from "../../report/record.ts";
import type { Dataset } from "../../table/dataset.ts";
import type { Outcome } from "../run/perform.ts";
import type { Trial } from "../run/trial.ts";
import type { Yardstick } from "../run/yardstick.ts";
import type { Setup } from "../setup.ts";
import type { HeldOutScores } from "./held-out.ts";

/** What the lab keeps of a run, from its start. */
export interface HistoryEntry {
  title: string;
  setup: Setup;
  trial: Trial;
  truth: Dataset | null;
  /** The latest snapshot, and at last the fitted model. */
  trained?: TrainedModel;
  outcome?: Outcome;
  /** As the run gave it, before any ruling. */
  assessment?: Assessment;
  ruled?: { rulings: Outcome["rulings"]; assessment: Assessment };
  yardstick?: Yardstick;
  /** The cells that the outcome's refills were drawn for. */
  refilled?: string;
  heldOut?: HeldOutScores;
  learnsSchedule?: boolean;
  /** Remembered from pictures: the model's own schedule (null if it has none), and one learned for show. */
  ownBetas?: number[] | null;
  learnedBetas?: number[];
}
