import type { ReactElement } from "react";
import { DataPanel } from "./panels/DataPanel.tsx";
import { DropTarget } from "./panels/DropTarget.tsx";
import { Header } from "./panels/Header.tsx";
import { ModelPanel } from "./panels/ModelPanel.tsx";
import { QuestionPanel } from "./panels/QuestionPanel.tsx";
import { RunBar } from "./panels/RunBar.tsx";
import { VerdictBar } from "./panels/VerdictBar.tsx";
import { setState, useStore } from "./state/store.ts";
import { IconButton } from "./ui/Icon.tsx";
import { Stage } from "./views/Stage.tsx";

export function App(): ReactElement {
  const problem = useStore((state) => state.problem);
  return (
    <div className="app">
      <Header />
      {problem && (
        <div className="alert row" role="alert">
          <p className="grow">{problem}</p>
          <IconButton name="close" label="Dismiss" onClick={() => setState({ problem: null })} />
        </div>
      )}
      <aside className="sidebar" aria-label="Set up the experiment">
        <div className="steps">
          <DataPanel />
          <QuestionPanel />
          <ModelPanel />
        </div>
        <RunBar />
      </aside>
      <Stage />
      <VerdictBar />
      <DropTarget />
    </div>
  );
}
