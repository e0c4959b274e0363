import { formatMask } from "../../mask/spec.ts";
import { unusualChoices } from "../playground/choices.ts";
import { sampleOf } from "../samples.ts";
import { transportSteps } from "../state/playback.ts";
import { shownRun } from "../state/selectors.ts";
import type { State } from "../state/store.ts";
import { fingerprintOf, type Link } from "./link.ts";
import { byPlace } from "./linked-rules.ts";

/** The link that brings back what the page shows. */
export function linkOf(state: State): Link {
  const { source, file, guide, picture } = state;
  const dress = { large: state.largeType, embed: state.leftOut ?? undefined };
  if (guide === "playground") return { playground: true, plane: unusualChoices(), ...dress };
  if (guide && guide !== "sandbox") return { lesson: guide.lesson, page: guide.step + 1, ...dress };
  if (!source || !file) return dress;
  const run = shownRun(state);
  const ran = run !== undefined && !run.preview && run.status !== "failed";
  const { mask, strokes, experiment } = ran ? run.setup : state;
  const placeOf = (column: string): number => file.data.features.findIndex(({ name }) => name === column);
  const steps = transportSteps(picture);
  return {
    ...(sampleOf(source) ? { sample: source.name, read: source.options } : { file: fingerprintOf(source.bytes) }),
    mask: formatMask({ ...mask, column: undefined }),
    by: mask.column === undefined ? undefined : placeOf(mask.column),
    brush: strokes,
    ...experiment,
    bounds: experiment.bounds.map(({ column, min, max }) => [placeOf(column), min, max]),
    rules:
      experiment.rules &&
      byPlace(
        experiment.rules,
        file.data.features.map(({ name }) => name),
      ),
    known: experiment.known?.map(placeOf),
    run: ran,
    view: state.view,
    column: state.feature,
    up: file.data.kind === "table" ? state.otherFeature : undefined,
    row: state.row,
    step: state.playing ? undefined : `${Math.round(state.level * steps)}of${steps}`,
    noising: !state.playing && state.level > 0 && state.direction === "forward",
    schedule: state.schedule ?? undefined,
    sandbox: guide === "sandbox",
    ...dress,
  };
}
