import type { Setting, SettingValue } from "../../../models/settings.ts";

/** Values to offer: all of a choice's, or some on each side of the present number. */
export function valuesAround(setting: Setting, present: SettingValue): SettingValue[] {
  if (setting.kind === "switch") return [false, true];
  if (setting.kind === "choice") return setting.options.map(({ value }) => value);
  const { min, max, kind } = setting;
  const centre = Number(present);
  const wanted =
    centre > 0
      ? [centre / 4, centre / 2, centre, 2 * centre]
      : kind === "integer"
        ? [0, 2, 5, 10]
        : [min, (min + max) / 2, max];
  const rounded = wanted.map((value) => (kind === "integer" ? Math.round(value) : Number(value.toPrecision(3))));
  return [...new Set(rounded.map((value) => Math.min(Math.max(value, min), max)))];
}
