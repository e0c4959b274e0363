import type { ReactElement } from "react";
import type { CatalogueEntry } from "../../engine/lab/catalogue.ts";
import { describeEstimate } from "../../engine/time-left.ts";
import { changeExperiment, useStore } from "../state/store.ts";
import { Dialog } from "../ui/Dialog.tsx";

const SECTIONS: [title: string, holds: (entry: CatalogueEntry) => boolean][] = [
  ["Lacuna's own", (entry) => !entry.paper && !entry.baseline],
  ["From papers", (entry) => entry.paper !== null && !entry.baseline],
  ["Baselines", (entry) => entry.baseline],
];

function Card({ entry, chosen, onChoose }: { entry: CatalogueEntry; chosen: boolean; onChoose(): void }): ReactElement {
  return (
    <button
      type="button"
      className="model-card"
      aria-current={chosen}
      disabled={entry.misfit !== null}
      onClick={onChoose}
    >
      <span className="row">
        <strong className="grow">{entry.title}</strong>
        {entry.paper?.year && <span className="muted small">{entry.paper.year}</span>}
      </span>
      <span className="muted small">{entry.idea}</span>
      {entry.misfit && <em className="small">{entry.misfit}</em>}
      <span className="tags row">
        {[...entry.tasks, ...(entry.classifies ? ["classify"] : []), ...(entry.diffusion ? ["diffusion"] : [])].map(
          (tag) => (
            <span key={tag} className="tag">
              {tag}
            </span>
          ),
        )}
        {!entry.misfit && <span className="estimate muted small">{describeEstimate(entry.seconds)}</span>}
      </span>
    </button>
  );
}

export function ModelPicker({ onClose }: { onClose(): void }): ReactElement {
  const catalogue = useStore((state) => state.catalogue);
  const chosen = useStore((state) => state.experiment.model);
  const choose = (model: string): void => {
    if (model !== chosen) changeExperiment({ model, settings: {}, calibrate: null });
    onClose();
  };
  const fitsFirst = catalogue.toSorted((a, b) => Number(a.misfit !== null) - Number(b.misfit !== null));
  return (
    <Dialog title="Choose a model" wide onClose={onClose}>
      <p className="muted small">Times are rough estimates for this file, on one core of a recent machine.</p>
      {SECTIONS.map(([title, holds]) => (
        <section key={title} className="stack">
          <h3 className="muted small">{title}</h3>
          <div className="model-cards">
            {fitsFirst.filter(holds).map((entry) => (
              <Card key={entry.id} entry={entry} chosen={entry.id === chosen} onChoose={() => choose(entry.id)} />
            ))}
          </div>
        </section>
      ))}
    </Dialog>
  );
}
