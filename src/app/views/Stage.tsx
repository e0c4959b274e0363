import { type ComponentType, lazy, type ReactElement, Suspense, useDeferredValue } from "react";
import { Tab, TabList, TabPanel, Tabs } from "react-aria-components";
import type { ViewName } from "../state/names.ts";
import { setState, useStore } from "../state/store.ts";
import { Empty } from "../ui/Empty.tsx";
import { Fallback } from "../ui/Fallback.tsx";
import { DiffusionView } from "./diffusion/DiffusionView.tsx";
import { InsideView } from "./InsideView.tsx";
import { StageChoices } from "./StageChoices.tsx";
import { TrainingView } from "./TrainingView.tsx";

const VIEWS: { name: ViewName; title: string; View: ComponentType }[] = [
  { name: "data", title: "Data", View: lazy(() => import("./data/FileView.tsx")) },
  { name: "result", title: "Result", View: lazy(() => import("./result/ResultView.tsx")) },
  { name: "diffusion", title: "Diffusion", View: DiffusionView },
  { name: "training", title: "Training", View: TrainingView },
  { name: "inside", title: "Inside the model", View: InsideView },
  { name: "audit", title: "Audit", View: lazy(() => import("./audit/AuditView.tsx")) },
  { name: "compare", title: "Compare", View: lazy(() => import("./compare/CompareView.tsx")) },
];

export function Stage(): ReactElement {
  // Taking the press, taking one view down and putting the next up in one task would stall the page.
  const view = useDeferredValue(useStore((state) => state.view));
  const mounted = useDeferredValue(view);
  const ready = useStore((state) => state.file !== null);
  const mending = useStore((state) => state.unread !== null && state.view === "data");
  const shown = useStore((state) => state.shownRun);
  return (
    <main className="stage">
      <Tabs
        className="stage grow"
        selectedKey={view}
        onSelectionChange={(name) => setState({ view: name as ViewName })}
      >
        <div className="stage-head">
          <TabList className="tabs" aria-label="Views">
            {VIEWS.map(({ name, title }) => (
              <Tab key={name} id={name} aria-label={title}>
                {title.split(" ")[0]}
                <span className="wide-only">{title.replace(/^\S+/, "")}</span>
              </Tab>
            ))}
          </TabList>
          {!mending && <StageChoices />}
        </div>
        {VIEWS.map(({ name, View }) => (
          <TabPanel key={name} id={name} className="view">
            <Fallback retryOn={shown}>
              <Suspense>
                {ready || mending ? (
                  mounted === name && <View />
                ) : (
                  <Empty title="Opening the data…">Or drop a CSV file anywhere on this page.</Empty>
                )}
              </Suspense>
            </Fallback>
          </TabPanel>
        ))}
      </Tabs>
    </main>
  );
}
