import { type ReactElement, useState } from "react";
import type { CatalogueEntry } from "../../../engine/lab/catalogue.ts";
import { valueText, withoutAside } from "../../../engine/run-name.ts";
import type { SettingValue } from "../../../models/settings.ts";
import { sweepChart, sweepCsv } from "../../../report/sweep.ts";
import { Chart } from "../../charts/Chart.tsx";
import { fitToRedraw } from "../../state/earlier-fit.ts";
import { useLocked, useModel } from "../../state/selectors.ts";
import { useStore } from "../../state/store.ts";
import { startSweep, stopSweep, useSweep } from "../../state/sweep.ts";
import { download } from "../../ui/download.ts";
import { NumberField, SelectField } from "../../ui/fields.tsx";
import { valuesAround } from "./sweep-values.ts";

function SweepChart(): ReactElement | null {
  const { result, values } = useSweep();
  const model = useModel(result?.model);
  if (!result || !model) return null;
  const setting = model.settings[result.setting];
  const chart = sweepChart(
    result,
    withoutAside(setting.label),
    values.map((value) => valueText(setting, value)),
  );
  const save = (): void => download(`sweep-${model.id}-${result.setting}.csv`, sweepCsv(result));
  const actions = (
    <button type="button" className="button" onClick={save}>
      Download as CSV
    </button>
  );
  return <Chart {...chart} title={`${model.title}: ${chart.title}`} span={12} height={220} actions={actions} />;
}

function SweepForm({ model }: { model: CatalogueEntry }): ReactElement {
  const { preset, settings } = useStore((state) => state.experiment);
  const trained = useStore((state) => fitToRedraw(state, state) !== undefined);
  const { id, done } = useSweep();
  const options = Object.entries(model.settings)
    .map(([value, { label, drawing }]) => ({ value, label, group: drawing ? "Sampling" : "Fitting" }))
    .toSorted((a, b) => b.group.localeCompare(a.group));
  const [key, setKey] = useState(options[0].value);
  const [typed, setTyped] = useState<string | null>(null);
  const [seeds, setSeeds] = useState(2);
  const setting = model.settings[key];
  const offered = valuesAround(setting, settings[key] ?? model.presets[preset][key]);
  const numeric = setting.kind === "number" || setting.kind === "integer";
  const read = (word: string): SettingValue => (Number.isNaN(Number(word)) ? word : Number(word));
  const values =
    typed === null
      ? offered
      : [
          ...new Set(
            typed
              .split(/[,;\s]+/)
              .filter(Boolean)
              .map(read),
          ),
        ];
  const fits = setting.drawing ? (trained ? 0 : seeds) : values.length * seeds;
  const locked = useLocked();
  return (
    <section className="card span-12 sweep-card" aria-label="Sweep">
      <h3>Sweep one setting of {model.title}</h3>
      <div className="sweep-fields">
        <SelectField
          label="Setting"
          value={key}
          options={options}
          onChange={(next) => {
            setKey(next);
            setTyped(null);
          }}
        />
        <label className="field sweep-values" title="Separated by commas.">
          <span>Values</span>
          <input
            className="input"
            disabled={!numeric}
            value={typed ?? offered.map((value) => valueText(setting, value)).join(", ")}
            onChange={(event) => setTyped(event.target.value)}
          />
        </label>
        <NumberField label="Seeds" value={seeds} min={1} max={20} whole onChange={setSeeds} />
        <span className="grow muted small" aria-live="polite">
          {id === null
            ? `${values.length * seeds} runs, ${fits === 0 ? "with no training" : `from ${fits === 1 ? "1 fit" : `${fits} fits`}`}.`
            : `Sweeping, ${Math.round(100 * done)}% done…`}
        </span>
        {id === null ? (
          <button
            type="button"
            className="button"
            disabled={locked || model.misfit !== null}
            onClick={() => startSweep(key, values, seeds)}
          >
            Sweep
          </button>
        ) : (
          <button type="button" className="button" onClick={stopSweep}>
            Stop
          </button>
        )}
      </div>
    </section>
  );
}

/** For the model chosen in the sidebar, with its other settings as they are there. */
export function Sweep(): ReactElement | null {
  const { model: id, task } = useStore((state) => state.experiment);
  const model = useModel(id);
  if (!model || task === "generate") return null;
  return (
    <>
      {Object.keys(model.settings).length > 0 && <SweepForm key={id} model={model} />}
      <SweepChart />
    </>
  );
}
