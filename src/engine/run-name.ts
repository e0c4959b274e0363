/** What a run is called. The page uses it too, so it imports no model. */
import type { ModelInfo } from "../models/contract.ts";
import type { Setting, Settings, SettingValue } from "../models/settings.ts";
import type { Experiment } from "./experiment.ts";

const MOST_DIFFERENCES = 2;

export function valueText(setting: Setting, value: SettingValue): string {
  if (setting.kind === "switch") return String(value) === "true" ? "on" : "off";
  const option = setting.kind === "choice" && setting.options.find((each) => each.value === value);
  return option ? withoutAside(option.label) : String(value);
}

export function withoutAside(label: string): string {
  return label.replace(/ \(.*\)$/, "");
}

/** As in "DDPM", "500 training steps" or "width 16". */
function settingText(key: string, setting: Setting, value: SettingValue): string {
  const lowered = (text: string): string => text.replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase());
  const [label, text] = [withoutAside(setting.label), valueText(setting, value)].map(lowered);
  return key === "sampler" ? text : label.endsWith("steps") ? `${text} ${label}` : `${label} ${text}`;
}

function isAblated({ ablation }: ModelInfo, { settings }: Experiment): boolean {
  return ablation !== null && Object.entries(ablation.settings).every(([key, value]) => settings[key] === value);
}

function differences(model: ModelInfo, own: Experiment, other: Experiment): string[] {
  if (own.preset !== other.preset) return [`${own.preset} preset`];
  const [mine, theirs] = [own, other].map(
    ({ preset, settings }): Settings => ({ ...model.presets[preset], ...settings }),
  );
  const ablated = [own, other].some((each) => isAblated(model, each)) ? (model.ablation?.settings ?? {}) : {};
  const settings = Object.entries(model.settings)
    .filter(([key]) => key !== "anchor" && !(key in ablated) && mine[key] !== theirs[key])
    .map(([key, setting]) => settingText(key, setting, mine[key]));
  return [
    ...settings,
    ...(own.draws === other.draws ? [] : [`${own.draws} draws`]),
    ...(own.calibrate === other.calibrate || own.calibrate === null
      ? []
      : [own.calibrate ? "calibrated" : "not calibrated"]),
  ];
}

/** The model's title, marked if it is anchored or ablated, and with what differs from its `first` run on the question. */
export function runName(model: ModelInfo, experiment: Experiment, first?: Experiment): string {
  const anchored = String(experiment.settings.anchor) === "true";
  const title = `${anchored ? "Anchored " : ""}${model.title}${isAblated(model, experiment) ? ", ablated" : ""}`;
  const all = first ? differences(model, experiment, first) : [];
  const more = all.length > MOST_DIFFERENCES ? ` and ${all.length - MOST_DIFFERENCES} more` : "";
  return all.length > 0 ? `${title} (${all.slice(0, MOST_DIFFERENCES).join(", ")}${more})` : title;
}
