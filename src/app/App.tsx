import { lazy, type ReactElement, Suspense, useLayoutEffect } from "react";
import { DataPanel } from "./panels/DataPanel.tsx";
import { DropTarget } from "./panels/DropTarget.tsx";
import { Header } from "./panels/Header.tsx";
import { Messages } from "./panels/Messages.tsx";
import { ModelPanel } from "./panels/ModelPanel.tsx";
import { QuestionPanel } from "./panels/QuestionPanel.tsx";
import { RunBar } from "./panels/RunBar.tsx";
import { VerdictBar } from "./panels/VerdictBar.tsx";
import type { Part } from "./state/names.ts";
import { useStore } from "./state/store.ts";
import { Stage } from "./views/Stage.tsx";

const LessonPanel = lazy(() => import("./lessons/LessonPanel.tsx"));
const LessonStage = lazy(() => import("./lessons/LessonStage.tsx"));
const PlaygroundPanel = lazy(() => import("./playground/PlaygroundPanel.tsx"));
const PlaygroundView = lazy(() => import("./playground/PlaygroundView.tsx"));
const SandboxPanel = lazy(() => import("./sandbox/SandboxPanel.tsx"));

function Sidebar({ shows }: { shows(part: Part): boolean }): ReactElement | null {
  const guide = useStore((state) => state.guide);
  if (!guide && !(["data", "hide", "model", "run"] as const).some(shows)) return null;
  return (
    <aside className="sidebar" aria-label="Set up the experiment">
      <Suspense>
        {guide === "playground" ? (
          <PlaygroundPanel />
        ) : guide && guide !== "sandbox" ? (
          <LessonPanel {...guide} />
        ) : (
          <>
            <div className="steps">
              {guide ? <SandboxPanel /> : shows("data") && <DataPanel />}
              {shows("hide") && <QuestionPanel />}
              {shows("model") && <ModelPanel />}
            </div>
            {shows("run") && <RunBar />}
          </>
        )}
      </Suspense>
    </aside>
  );
}

export function App(): ReactElement {
  const leftOut = useStore((state) => state.leftOut);
  const guide = useStore((state) => state.guide);
  const largeType = useStore((state) => state.largeType);
  // Dialogs stand outside the app's own element.
  useLayoutEffect(() => void document.body.classList.toggle("large-type", largeType), [largeType]);
  const shows = (part: Part): boolean => !leftOut?.includes(part);
  return (
    <div className={guide ? "app guided" : "app"} data-left-out={leftOut?.join(" ")}>
      {shows("header") && <Header />}
      <Messages />
      <Sidebar shows={shows} />
      <Suspense>
        {guide === "playground" ? (
          <PlaygroundView />
        ) : guide && guide !== "sandbox" ? (
          <LessonStage {...guide} />
        ) : (
          <>
            <Stage />
            {shows("verdict") && <VerdictBar />}
          </>
        )}
      </Suspense>
      {shows("data") && <DropTarget />}
    </div>
  );
}
