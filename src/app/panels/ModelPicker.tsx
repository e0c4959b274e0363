import { type ReactElement, useState } from "react";
import type { CatalogueEntry } from "../../engine/lab/catalogue.ts";
import { describeEstimate } from "../../engine/time-left.ts";
import { changeExperiment, useStore } from "../state/store.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { FILTERS, matches, shortCitation, standingOf, standingText } from "./model-search.ts";

const isOwn = ({ paper, baseline }: CatalogueEntry): boolean => !paper && !baseline;

const SECTIONS: [title: string, holds: (entry: CatalogueEntry) => boolean][] = [
  ["Lacuna's own", (entry) => !entry.misfit && isOwn(entry)],
  ["From papers, the best measured first", (entry) => !entry.misfit && entry.paper !== null && !entry.baseline],
  ["Baselines", (entry) => !entry.misfit && entry.baseline],
  ["Not for this file or task", (entry) => entry.misfit !== null],
];

interface CardProps {
  entry: CatalogueEntry;
  standing?: string;
  chosen: boolean;
  onChoose(): void;
}

function Card({ entry, standing, chosen, onChoose }: CardProps): ReactElement {
  return (
    <button
      type="button"
      className="model-card"
      aria-current={chosen}
      disabled={entry.misfit !== null}
      onClick={onChoose}
    >
      <span className="model-name">
        <strong>{entry.title}</strong>{" "}
        {entry.paper && (
          <cite className="muted small" title={entry.paper.title}>
            {shortCitation(entry.paper)}
          </cite>
        )}
      </span>
      <span className="muted small">{entry.idea}</span>
      {standing && <span className="standing small">{standing}</span>}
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
  const { model: chosen, task } = useStore((state) => state.experiment);
  const kind = useStore((state) => state.file?.data.kind ?? "series");
  const [search, setSearch] = useState("");
  const [filters, setFilters] = useState<string[]>([]);
  const choose = (model: string): void => {
    if (model !== chosen) changeExperiment({ model, settings: {}, calibrate: null });
    onClose();
  };
  const scoreOf = ({ id }: CatalogueEntry): number => standingOf(id, task, kind)?.score ?? Number.MAX_VALUE;
  const found = catalogue
    .filter((entry) => matches(entry, search) && filters.every((name) => FILTERS[name](entry)))
    // Lacuna's own keep their order, with the default first.
    .toSorted((a, b) => Number(isOwn(b)) - Number(isOwn(a)) || (isOwn(a) ? 0 : scoreOf(a) - scoreOf(b)));
  return (
    <Dialog title="Choose a model" wide onClose={onClose}>
      <div className="model-search">
        <input
          type="search"
          className="input"
          aria-label="Search the models"
          placeholder="Search by name, idea or author"
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
        {Object.keys(FILTERS).map((name) => (
          <button
            key={name}
            type="button"
            className="chip"
            aria-pressed={filters.includes(name)}
            onClick={() =>
              setFilters(filters.includes(name) ? filters.filter((other) => other !== name) : [...filters, name])
            }
          >
            {name}
          </button>
        ))}
      </div>
      <p className="muted small" aria-live="polite">
        {found.length} of {catalogue.length} models. Standings are from the manual's results on public files, with the
        quick preset; yours may differ. Times are rough, for this file on one core.
      </p>
      <div className="model-sections stack">
        {found.length === 0 && <p>No model matches. Try fewer words, or clear a filter.</p>}
        {SECTIONS.filter(([, holds]) => found.some(holds)).map(([title, holds]) => (
          <section key={title} className="stack">
            <h3 className="muted small">{title}</h3>
            <div className="model-cards">
              {found.filter(holds).map((entry) => {
                const standing = entry.misfit ? undefined : standingOf(entry.id, task, kind);
                return (
                  <Card
                    key={entry.id}
                    entry={entry}
                    standing={standing && standingText(standing, task)}
                    chosen={entry.id === chosen}
                    onChoose={() => choose(entry.id)}
                  />
                );
              })}
            </div>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
