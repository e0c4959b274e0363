import { type ReactElement, useState } from "react";
import { MOST_DRAWS } from "../../engine/defaults.ts";
import type { CatalogueEntry } from "../../engine/lab/catalogue.ts";
import { describeEstimate } from "../../engine/time-left.ts";
import type { Preset, Setting, Settings } from "../../models/settings.ts";
import type { PointChoice } from "../../prepare/choices.ts";
import { fitToRedraw } from "../state/earlier-fit.ts";
import { changeSampling } from "../state/experiments.ts";
import { useLocked, useModel } from "../state/selectors.ts";
import { changeExperiment, useStore } from "../state/store.ts";
import { type Choice, NumberField, Segmented, SelectField, SwitchField } from "../ui/fields.tsx";
import { BoundsFields } from "./BoundsFields.tsx";
import { ModelPicker } from "./ModelPicker.tsx";
import { SettingField } from "./SettingField.tsx";
import { Step } from "./Step.tsx";

const PRESETS: Choice<Preset>[] = [
  { value: "quick", label: "Quick" },
  { value: "paper", label: "As in the paper" },
];

const POINT_CHOICES: Choice<PointChoice>[] = [
  { value: "median", label: "Median" },
  { value: "mean", label: "Mean" },
  { value: "draw", label: "One draw" },
];

type SettingKind = "sampling" | "fitting" | "advanced";

function kindOf({ drawing, advanced }: Setting): SettingKind {
  return drawing ? "sampling" : advanced ? "advanced" : "fitting";
}

function AblationSwitch({ model: { ablation } }: { model: CatalogueEntry }): ReactElement | null {
  const settings = useStore((state) => state.experiment.settings);
  if (!ablation) return null;
  const off = Object.fromEntries(Object.entries(settings).filter(([key]) => !(key in ablation.settings)));
  return (
    <SwitchField
      label={`Ablation: ${ablation.label}`}
      hint="Switches the model's own idea off, to see what it adds."
      value={Object.entries(ablation.settings).every(([key, value]) => settings[key] === value)}
      onChange={(on) => changeExperiment({ settings: on ? ({ ...settings, ...ablation.settings } as Settings) : off })}
    />
  );
}

function SettingsOf({ model }: { model: CatalogueEntry }): ReactElement {
  const { draws, seed, settings, task, point } = useStore((state) => state.experiment);
  const trained = useStore((state) => fitToRedraw(state, state) !== undefined);
  const fields = (kind: SettingKind): ReactElement[] =>
    Object.keys(model.settings)
      .filter((name) => !["calibrate", "anchor"].includes(name) && kindOf(model.settings[name]) === kind)
      .map((name) => <SettingField key={name} model={model} name={name} />);
  return (
    <details className="more">
      <summary>Settings{Object.keys(settings).length > 0 && ` (${Object.keys(settings).length} changed)`}</summary>
      <div className="stack">
        {(model.draws || fields("sampling").length > 0) && (
          <fieldset className="setting-kind stack">
            <legend>
              Sampling <span className="muted">{trained ? "redraws at once" : "needs no new fit"}</span>
            </legend>
            {fields("sampling")}
            {model.draws && (
              <NumberField
                label="Draws per cell"
                value={draws}
                min={1}
                max={MOST_DRAWS}
                whole
                onChange={(value) => changeSampling({ draws: value })}
              />
            )}
            {model.draws && task !== "generate" && (
              <SelectField
                label="Value written"
                hint="The median is the best guess at one cell, means add up, and one draw keeps the spread."
                value={point ?? "median"}
                options={POINT_CHOICES}
                onChange={(value) => changeSampling({ point: value })}
              />
            )}
          </fieldset>
        )}
        <fieldset className="setting-kind stack">
          <legend>
            Fitting <span className="muted">takes a new run</span>
          </legend>
          {fields("fitting")}
          <AblationSwitch model={model} />
          <NumberField
            label="Seed"
            hint="One seed fixes the mask, the training and the draws."
            value={seed}
            min={0}
            max={1e9}
            whole
            disabled={useLocked()}
            onChange={(value) => changeExperiment({ seed: value })}
          />
          <details className="more">
            <summary>More settings</summary>
            <div className="stack">
              {fields("advanced")}
              <BoundsFields />
            </div>
          </details>
        </fieldset>
        {Object.keys(settings).length > 0 && (
          <button type="button" className="button" onClick={() => changeExperiment({ settings: {} })}>
            Back to the preset
          </button>
        )}
      </div>
    </details>
  );
}

export function ModelPanel(): ReactElement {
  const { model: id, preset, calibrate, task, settings } = useStore((state) => state.experiment);
  const model = useModel(id);
  const [picking, setPicking] = useState(false);
  return (
    <Step number={3} title="Model">
      {model && (
        <>
          <button
            type="button"
            className="model-card"
            aria-label={`Change model: ${model.title}`}
            onClick={() => setPicking(true)}
          >
            <span className="row">
              <strong className="grow">{model.title}</strong>
              <span className="link">Change</span>
            </span>
            <span className="muted small">{model.idea}</span>
            {!model.misfit && <span className="muted small">{describeEstimate(model.seconds)} on this file.</span>}
          </button>
          {model.misfit && <p className="callout warning small">{model.misfit}</p>}
          {JSON.stringify(model.presets.quick) !== JSON.stringify(model.presets.paper) && (
            <Segmented
              label="Preset"
              value={preset}
              options={model.paper ? PRESETS : [PRESETS[0], { value: "paper", label: "Full size" }]}
              onChange={(value) => changeExperiment({ preset: value, settings: {}, calibrate: null })}
            />
          )}
          {model.draws && task !== "generate" && (
            <SwitchField
              label="Calibrate the bands"
              hint="Widens or narrows the draws to fit cells held out from fitting."
              value={calibrate ?? model.calibrates}
              onChange={(value) => changeExperiment({ calibrate: value })}
            />
          )}
          {"anchor" in model.settings && (task !== "generate" || settings.anchor) && (
            <SettingField model={model} name="anchor" />
          )}
          <SettingsOf model={model} />
        </>
      )}
      {picking && <ModelPicker onClose={() => setPicking(false)} />}
    </Step>
  );
}
