import type { ReactElement } from "react";
import type { CatalogueEntry } from "../../engine/lab/catalogue.ts";
import type { SettingValue } from "../../models/settings.ts";
import { changeSampling } from "../state/experiments.ts";
import { changeExperiment, useStore } from "../state/store.ts";
import { NumberField, SelectField, SwitchField } from "../ui/fields.tsx";

/** The control for one entry of the chosen model's settings table. */
export function SettingField({ model, name }: { model: CatalogueEntry; name: string }): ReactElement {
  const { preset, settings } = useStore((state) => state.experiment);
  const setting = model.settings[name];
  const value = settings[name] ?? model.presets[preset][name];
  const change = setting.drawing ? changeSampling : changeExperiment;
  const onChange = (next: SettingValue): void => change({ settings: { ...settings, [name]: next } });
  const shared = { label: setting.label, hint: setting.hint, onChange };
  if (setting.kind === "switch") return <SwitchField {...shared} value={value === true} />;
  if (setting.kind === "choice") return <SelectField {...shared} value={String(value)} options={setting.options} />;
  return (
    <NumberField
      {...shared}
      value={Number(value)}
      min={setting.min}
      max={setting.max}
      whole={setting.kind === "integer"}
    />
  );
}
