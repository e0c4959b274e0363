import type { ReactElement } from "react";
import { DataPanel } from "./panels/DataPanel.tsx";
import { DropTarget } from "./panels/DropTarget.tsx";
import { Header } from "./panels/Header.tsx";
import { Messages } from "./panels/Messages.tsx";
import { ModelPanel } from "./panels/ModelPanel.tsx";
import { QuestionPanel } from "./panels/QuestionPanel.tsx";
import { RunBar } from "./panels/RunBar.tsx";
import { VerdictBar } from "./panels/VerdictBar.tsx";
import { Stage } from "./views/Stage.tsx";

export function App(): ReactElement {
  return (
    <div className="app">
      <Header />
      <Messages />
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
