/** What the picker's cards say of a model, and which of them a search keeps. */
import type { CatalogueEntry } from "../../engine/lab/catalogue.ts";
import type { ModelInfo, Task } from "../../models/contract.ts";
import type { DataKind } from "../../table/dataset.ts";
import measured from "./standings.json" with { type: "json" };

/** By task and kind of data, then by model. `npm run bench:results` writes it. */
export type Standings = Record<string, Record<string, Standing | undefined> | undefined>;

/** The CRPS over the best baseline's, or the share of generated rows told apart, as a mean over some files. */
export interface Standing {
  score: number;
  files: number;
}

export const FILTERS: Record<string, (entry: CatalogueEntry) => boolean> = {
  "Suits this file": ({ misfit }) => misfit === null,
  Diffusion: ({ diffusion }) => diffusion,
  "Gives bands": ({ draws }) => draws,
  "From a paper": ({ paper }) => paper !== null,
  "Under 30 s": ({ misfit, seconds }) => misfit === null && (seconds ?? 0) < 30,
};

export function standingOf(id: string, task: Task, kind: DataKind): Standing | undefined {
  return (measured as Standings)[`${task} ${task === "forecast" ? "series" : kind}`]?.[id];
}

export function standingText({ score, files }: Standing, task: Task): string {
  const where = files === 1 ? "on 1 file" : `over ${files} files`;
  if (task === "generate") return `Told from real rows ${Math.round(100 * score)}% of the time, ${where}`;
  const change = Math.round(100 * Math.abs(score - 1));
  const size =
    score >= 2
      ? `${score.toFixed(1)} times`
      : change === 0
        ? "level with"
        : `${change}% ${score < 1 ? "below" : "above"}`;
  return `CRPS ${size} the best baseline's, ${where}`;
}

export function shortCitation({ authors, year }: NonNullable<ModelInfo["paper"]>): string {
  const names = authors?.split(/, | and /) ?? ["Anonymous"];
  return [names.length > 2 ? `${names[0]} and others` : names.join(" and "), year].filter(Boolean).join(", ");
}

const plain = (text: string): string =>
  text
    .normalize("NFKD")
    .replace(/[^\w\s]/g, "")
    .toLowerCase();

/** Every word must be somewhere in its name, its idea, its tasks or its paper. */
export function matches({ id, title, idea, tasks, data, paper }: CatalogueEntry, search: string): boolean {
  const known = plain([id, title, idea, ...tasks, ...data, paper?.title, paper?.authors, paper?.year].join(" "));
  return plain(search)
    .split(/\s+/)
    .every((word) => known.includes(word));
}
