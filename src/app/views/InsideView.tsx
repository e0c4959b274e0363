import { lazy, type ReactElement, Suspense, useMemo } from "react";
import type { ModelInfo } from "../../models/contract.ts";
import { useStep } from "../state/playback.ts";
import { shownRun, useModel } from "../state/selectors.ts";
import { useStore } from "../state/store.ts";
import { Empty } from "../ui/Empty.tsx";
import { MODEL_VIEWS } from "./models/views.ts";
import { Transport } from "./Transport.tsx";

const Guide = lazy(() => import("./models/guide/Guide.tsx"));

function citationOf({ title, authors = "anonymous", year }: NonNullable<ModelInfo["paper"]>): string {
  return `From “${title}” (${[authors, year].filter(Boolean).join(", ")}).`;
}

export function InsideView(): ReactElement {
  const run = useStore(shownRun);
  const picture = useStore((state) => (state.picture?.run === state.shownRun ? state.picture : null));
  const feature = useStore((state) => state.feature);
  const inside = useMemo(() => picture && { ...picture, ...picture.inside }, [picture]);
  const step = useStep(picture);
  const model = useModel(run?.setup.experiment.model);
  if (!run || !model) return <Empty title="No model has run yet">Choose one and press Run to look inside it.</Empty>;
  const View = MODEL_VIEWS[model.id];
  if (!View) return <Empty title={`${model.title} hides nothing`}>{model.idea}</Empty>;
  if (!picture || !inside)
    return <Empty title={`Waiting for ${model.title}…`}>Its workings appear with its first draws.</Empty>;
  const changed = picture.inside?.changed[feature];
  return (
    <>
      <p className="muted">
        {model.idea} {model.paper && citationOf(model.paper)}
        {changed && ` Here ${picture.data.features[feature].name} is shown as the model has it: ${changed}.`}
      </p>
      <Suspense>
        <Guide id={model.id} />
      </Suspense>
      <div className="figures fill">
        <View run={run} picture={inside} step={step} feature={feature} />
      </div>
      <Transport picture={picture} />
    </>
  );
}
