/** An experiment says what to run on a data set. It is plain data, and part of saved projects. */

import { z } from "zod";
import { LacunaError } from "../errors.ts";
import type { Goal, Model } from "../models/contract.ts";
import type { Setting, Settings, SettingValue } from "../models/settings.ts";
import { POINTS } from "../prepare/choices.ts";
import { suggestion } from "../suggest.ts";
import type { Dataset } from "../table/dataset.ts";

export const experimentSchema = z.object({
  task: z.enum(["impute", "forecast", "generate"]),
  model: z.string(),
  preset: z.enum(["quick", "paper"]),
  /** Laid over the preset. */
  settings: z.record(z.string(), z.union([z.number(), z.boolean(), z.string()])),
  seed: z.int(),
  draws: z.int(),
  /** Rows to forecast, and rows to generate. */
  horizon: z.int(),
  rows: z.int(),
  /** Null leaves it to the model: see `calibratesByDefault`. */
  calibrate: z.nullable(z.boolean()),
  bounds: z.array(z.object({ column: z.string(), min: z.nullable(z.number()), max: z.nullable(z.number()) })),
  /** Rules of the user's own, and findings that are switched off. */
  rules: z.object({ off: z.array(z.string()), own: z.array(z.string()) }).optional(),
  /** What stands for a cell's draws in the table; by default their median. */
  point: z.enum(POINTS).optional(),
  /** For a forecast: the columns that the file gives for its last `horizon` rows, which are then the ones forecast. */
  known: z.array(z.string()).optional(),
});

export type Experiment = z.infer<typeof experimentSchema>;

export function goalOf({ task, horizon }: Experiment): Goal {
  return { task, horizon: task === "forecast" ? horizon : 0 };
}

export function knownIn({ task, known = [] }: Experiment): string[] {
  return task === "forecast" ? known : [];
}

function checkedValue(key: string, setting: Setting, given: SettingValue): SettingValue {
  const refuse = (expected: string): never => {
    throw new LacunaError(`The setting ${key} cannot be "${given}"; use ${expected}.`);
  };
  if (setting.kind === "switch") {
    return ["true", "false"].includes(String(given)) ? String(given) === "true" : refuse("true or false");
  }
  if (setting.kind === "choice") {
    const values = setting.options.map((option) => option.value);
    return values.includes(String(given)) ? String(given) : refuse(`one of ${values.join(", ")}`);
  }
  const value = typeof given === "boolean" || given === "" ? Number.NaN : Number(given);
  const whole = setting.kind === "integer";
  if (value >= setting.min && value <= setting.max && (!whole || Number.isInteger(value))) return value;
  return refuse(`a ${whole ? "whole " : ""}number from ${setting.min} to ${setting.max}`);
}

/** Checks each value against the model's table, reading text as the setting's own type. */
export function checkedSettings(model: Model, given: Settings): Settings {
  return Object.fromEntries(
    Object.entries(given).map(([key, value]) => {
      if (Object.hasOwn(model.settings, key)) return [key, checkedValue(key, model.settings[key], value)];
      throw new LacunaError(`${model.title} has no setting "${key}"; ${suggestion(key, Object.keys(model.settings))}`);
    }),
  );
}

/** A model with a `calibrate` setting calibrates itself, and the experiment's switch sets that. */
export function calibratesItself(model: Model): boolean {
  return "calibrate" in model.settings;
}

/** A paper's forecaster has bands far too narrow after a short run. With the anchor, its exam has seen to them. */
export function calibratesByDefault(model: Model, experiment: Experiment): boolean {
  const { task, preset, settings } = experiment;
  return task === "forecast" && preset === "quick" && model.paper !== null && String(settings.anchor) !== "true";
}

export function settingsOf(model: Model, { preset, settings, calibrate }: Experiment): Settings {
  const own: Settings = calibrate !== null && calibratesItself(model) ? { calibrate } : {};
  return { ...model.presets[preset], ...checkedSettings(model, settings), ...own };
}

const TASK_VERBS = { impute: "fill gaps", forecast: "forecast", generate: "generate rows" };

/** A model of series reads a table's rows as being in order. */
export function asSeenBy(model: Model, data: Dataset, { task }: Goal): Dataset {
  const ordered = task === "forecast" || !model.data.includes("table");
  return ordered && data.kind === "table" ? { ...data, kind: "series" } : data;
}

/** Why the model cannot run this, as a sentence, or null. */
export function misfitOf(model: Model, data: Dataset, goal: Goal, settings: Settings): string | null {
  if (!model.tasks.includes(goal.task)) {
    return `It cannot ${TASK_VERBS[goal.task]}; it can ${model.tasks.map((task) => TASK_VERBS[task]).join(" and ")}.`;
  }
  return model.misfit?.(asSeenBy(model, data, goal), goal, settings) ?? null;
}

export function checkSuits(model: Model, data: Dataset, experiment: Experiment): void {
  const misfit = misfitOf(model, data, goalOf(experiment), settingsOf(model, experiment));
  if (misfit) throw new LacunaError(`${model.title} does not suit this run. ${misfit}`);
}
