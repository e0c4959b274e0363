/** Ends a fit on its latest snapshot, once the user finds that good enough. */
import type { TrainedModel } from "../../models/apply.ts";
import type { FitEvent } from "../../models/contract.ts";

type Fitting = AsyncGenerator<FitEvent<TrainedModel>, TrainedModel>;

export async function* untilEnough(fitting: Fitting, isEnough: () => boolean): Fitting {
  let latest: TrainedModel | undefined;
  try {
    while (!latest || !isEnough()) {
      const next = await fitting.next();
      if (next.done) return next.value;
      if (next.value.type === "snapshot") latest = next.value.state;
      yield next.value;
    }
  } finally {
    await fitting.return(undefined as never);
  }
  yield {
    type: "note",
    text: "The fit was stopped early, so its bands are not calibrated and its draws are not fit for pooling.",
  };
  return { ...latest, stoppedEarly: true };
}
