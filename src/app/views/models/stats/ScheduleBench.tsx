import { type ReactElement, useState } from "react";
import { formatNumber } from "../../../../chart/format.ts";
import { type Mark, seriesInk } from "../../../../chart/spec.ts";
import type { ScheduleUpdate } from "../../../../diffusion/learned-schedule.ts";
import type { ScheduleTerms } from "../../../../diffusion/schedule-objective.ts";
import type { ModelInfo } from "../../../../models/contract.ts";
import { startingBetas } from "../../../../models/forecasters/stats/schedule-rules.ts";
import type { StatsSettings } from "../../../../models/forecasters/stats/types.ts";
import { Chart } from "../../../charts/Chart.tsx";
import { Figure } from "../../../charts/Figure.tsx";
import { useModel } from "../../../state/selectors.ts";
import { changeExperiment } from "../../../state/store.ts";
import { SliderField } from "../../../ui/fields.tsx";
import { ScheduleProgress, scheduleUpdates } from "../common/ScheduleProgress.tsx";
import type { ModelViewProps } from "../view.ts";
import { useRehearsal } from "./use-rehearsal.ts";

const TERMS = ["end", "progress", "smooth", "init", "barrier", "objective"] satisfies (keyof ScheduleTerms)[];
const KNOBS = [...TERMS.map((term) => `${term}Weight` as const), "betaMin", "betaMax"] as const;
type Changes = Partial<Record<(typeof KNOBS)[number], number>>;

const labelIn = (model: ModelInfo, name: string): string => model.settings[name].label.replace(" weight", "");

interface KnobsProps {
  model: ModelInfo;
  values: StatsSettings;
  onChange(changes: Changes): void;
}

function Knobs({ model, values, onChange }: KnobsProps): ReactElement[] {
  return KNOBS.map((name) => {
    // The sliders move in powers of ten, and the box's sides never cross.
    const [min, max] = { betaMin: [-6, -1], betaMax: [-1, -0.02] }[name as string] ?? [-4, 2];
    return (
      <SliderField
        key={name}
        label={labelIn(model, name)}
        hint={model.settings[name].hint}
        value={Math.log10(values[name] || 10 ** min)}
        text={formatNumber(values[name])}
        min={min}
        max={max}
        step={0.02}
        onChange={(power) => onChange({ [name]: Number((10 ** power).toPrecision(2)) })}
      />
    );
  });
}

function TermsChart({ model, updates }: { model: ModelInfo; updates: ScheduleUpdate[] }): ReactElement {
  const x = updates.map((_, index) => index + 1);
  const latest = updates[updates.length - 1];
  const lines = TERMS.map((term, index): Mark => {
    const y = updates.map(({ terms, weights }) => Math.abs(terms[term] * weights[term]) || Number.NaN);
    return { type: "line", x, y, ink: seriesInk(index), label: labelIn(model, `${term}Weight`) };
  });
  return (
    <Chart
      title="The six terms"
      hint={`Each times its weight. The last step had size ${formatNumber(latest.eta)} and a gradient of length ${formatNumber(latest.stationarity)}.`}
      x={{ label: "Update", whole: true }}
      y={{ label: "Weighted term", scale: "log" }}
      marks={lines}
    />
  );
}

/** The run's own learning until a slider moves; then a rehearsal with the new rules. */
export function ScheduleBench({ run, picture }: ModelViewProps): ReactElement {
  const [changes, setChanges] = useState<Changes>({});
  const { experiment } = run.setup;
  const model = useModel(experiment.model) as ModelInfo;
  const settings = { ...model.presets[experiment.preset], ...experiment.settings, ...changes } as StatsSettings;
  const own = scheduleUpdates(run);
  const changed = Object.keys(changes).length > 0;
  const rehearsing = changed || own.length === 0;
  const rehearsed = useRehearsal(picture, rehearsing ? settings : null);
  const updates = rehearsing && rehearsed.length > 0 ? rehearsed : own;
  const adopt = (): void =>
    changeExperiment({ model: model.id, preset: experiment.preset, settings: { ...experiment.settings, ...changes } });
  const actions = changed && (
    <>
      <button type="button" className="button" onClick={() => setChanges({})}>
        Reset
      </button>
      <button type="button" className="button" onClick={adopt}>
        Use in the next run
      </button>
    </>
  );
  return (
    <>
      <ScheduleProgress
        updates={updates}
        template={startingBetas(settings)}
        source={rehearsing ? " rehearsed on this window" : ""}
      />
      <Figure
        title="Weights and bounds"
        hint="Move one to learn the schedule again on this window. The denoiser's weight acts only in a real run."
        actions={actions}
      >
        <div className="sliders">
          <Knobs model={model} values={settings} onChange={(change) => setChanges({ ...changes, ...change })} />
        </div>
      </Figure>
      {updates.length > 0 && <TermsChart model={model} updates={updates} />}
    </>
  );
}
