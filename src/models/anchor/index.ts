/** Gives a paper's network the `anchor` setting. Off, the model is exactly itself. */
import { longestGroup } from "../../table/windows.ts";
import type { FitEvent, Fitted, Implementation, Model } from "../contract.ts";
import type { Setting } from "../settings.ts";
import type { AnchoredState, AnchorState } from "./types.ts";

const ANCHOR: Setting = {
  kind: "switch",
  label: "Start from the anchor",
  hint: "Our extension: the network corrects the Gaussian's fill or the best simple forecast, and need not relearn it.",
};

/** Not a setting of the user's: the audit lays it over a fit's, to draw from the anchor alone. */
export const ANCHOR_ALONE = { anchorAlone: true };

const FEWEST_ROWS = 24;
const COURSE_SECONDS = 4;
/** The exams, as a share of the rest. */
const EXAM_COST = 0.2;

export function anchorIn({ state }: { state: unknown }): AnchorState | undefined {
  const { anchor } = (state ?? {}) as AnchoredState;
  return anchor?.base ? anchor : undefined;
}

function anchored(model: Model, network: Implementation): Implementation {
  return {
    async *fit(data, context): AsyncGenerator<FitEvent, unknown> {
      if (!context.settings.anchor) return yield* network.fit(data, context);
      return yield* (await import("./fit.ts")).fitAnchored(model, network, data, context);
    },
    async open(state, settings): Promise<Fitted> {
      const [fitted, anchor] = [await network.open(state, settings), anchorIn({ state })];
      if (!anchor || settings.anchor === false) return fitted;
      return (await import("./open.ts")).openAnchored(fitted, anchor, settings.anchorAlone === true);
    },
  };
}

export function withAnchor(model: Model): Model {
  if (!model.paper || !model.tensors) return model;
  const { misfit, seconds, presets } = model;
  return {
    ...model,
    settings: { anchor: ANCHOR, ...model.settings },
    presets: { quick: { anchor: false, ...presets.quick }, paper: { anchor: false, ...presets.paper } },
    misfit(data, goal, settings): string | null {
      const own = misfit?.(data, goal, settings) ?? null;
      if (own || !settings.anchor) return own;
      if (goal.task === "generate") return "New rows have no known values to be anchored on; turn the anchor off.";
      const [rows, needed] =
        goal.task === "forecast" ? [longestGroup(data), goal.horizon + FEWEST_ROWS / 2] : [data.rows, FEWEST_ROWS];
      return rows < needed ? `The anchor needs at least ${needed} rows, to hold some out; turn it off.` : null;
    },
    seconds:
      seconds &&
      ((job, settings): number =>
        settings.anchor ? COURSE_SECONDS + (1 + EXAM_COST) * seconds(job, settings) : seconds(job, settings)),
    load: async () => anchored(model, await model.load()),
  };
}
