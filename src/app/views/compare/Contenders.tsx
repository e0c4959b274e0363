import { type ReactElement, useState } from "react";
import type { CatalogueEntry } from "../../../engine/lab/catalogue.ts";
import type { Setup } from "../../../engine/setup.ts";
import type { Settings } from "../../../models/settings.ts";
import { currentSetup, startRun } from "../../state/runs.ts";
import { comparableRuns, useLocked } from "../../state/selectors.ts";
import { getState, useStore } from "../../state/store.ts";
import { SwitchField } from "../../ui/fields.tsx";

/** The model chosen in the sidebar keeps its settings; the others run as their quick presets have them. */
function setupsFor(model: CatalogueEntry, withAblation: boolean): Setup[] {
  const setup = currentSetup();
  const own = setup.experiment.model === model.id;
  const experiment = own
    ? setup.experiment
    : { ...setup.experiment, model: model.id, preset: "quick" as const, settings: {}, calibrate: null };
  const ablated = { ...experiment, settings: { ...experiment.settings, ...model.ablation?.settings } as Settings };
  return [experiment, ...(withAblation && model.ablation ? [ablated] : [])].map((each) => ({
    ...setup,
    experiment: each,
  }));
}

/** One after another, skipping any that has already run. Cancelling one cancels the rest. */
async function runAll(setups: Setup[]): Promise<void> {
  for (const setup of setups) {
    const done = comparableRuns(getState()).some(
      (run) => JSON.stringify(run.setup.experiment) === JSON.stringify(setup.experiment),
    );
    if (!done && !(await startRun(setup))) return;
  }
}

export function Contenders(): ReactElement {
  const able = useStore((state) => state.catalogue).filter((entry) => entry.misfit === null);
  const [ids, setIds] = useState<string[]>([]);
  const [withAblation, setWithAblation] = useState(false);
  const chosen = able.filter(({ id }) => ids.includes(id));
  const setups = (): Setup[] => chosen.flatMap((model) => setupsFor(model, withAblation));
  return (
    <section className="card span-12 contenders" aria-label="Models to compare">
      <div className="figure-head">
        <h3>Add models on the same mask and seed</h3>
        <div className="figure-actions">
          <SwitchField
            label="With their ablations"
            hint="Also runs each with its own idea switched off."
            value={withAblation}
            onChange={setWithAblation}
          />
          <button
            type="button"
            className="button primary"
            disabled={useLocked() || chosen.length === 0}
            onClick={() => runAll(setups())}
          >
            Run and compare
          </button>
        </div>
      </div>
      <div className="chips">
        {able.map(({ id, title, idea }) => (
          <button
            key={id}
            type="button"
            className="chip"
            title={idea}
            aria-pressed={ids.includes(id)}
            onClick={() => setIds(ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id])}
          >
            {title}
          </button>
        ))}
      </div>
    </section>
  );
}
