import { lazy, type ReactElement, Suspense, useState } from "react";
import { BACKEND_TITLES } from "../../engine/backend/choice.ts";
import type { Task } from "../../models/contract.ts";
import { openFile } from "../state/files.ts";
import { shownRun, useLocked } from "../state/selectors.ts";
import { changeExperiment, getState, setState, useStore } from "../state/store.ts";
import { FileButton } from "../ui/FileButton.tsx";
import { type Choice, Segmented } from "../ui/fields.tsx";
import { Icon } from "../ui/Icon.tsx";
import { ComputeDialog } from "./ComputeDialog.tsx";
import { ExportDialog } from "./ExportDialog.tsx";
import { UndoButtons } from "./UndoButtons.tsx";

const LessonList = lazy(() => import("../lessons/LessonList.tsx"));
const ShareDialog = lazy(() => import("../sharing/ShareDialog.tsx"));

const TASKS: Choice<Task>[] = [
  { value: "impute", label: "Impute" },
  { value: "forecast", label: "Forecast" },
  { value: "generate", label: "Generate" },
];

function chooseTask(task: Task): void {
  const { catalogue, experiment, file } = getState();
  const able = catalogue.find((entry) => entry.id === experiment.model)?.tasks.includes(task);
  changeExperiment(able ? { task } : { task, model: "auto", settings: {} });
  // The latest backtest origin has both a forecast and its truth.
  if (task === "forecast" && file) setState({ row: Math.max(file.data.groups[0].end - experiment.horizon, 0) });
}

export function Header(): ReactElement {
  const name = useStore((state) => state.projectName || state.source?.name);
  const task = useStore((state) => state.experiment.task);
  const backend = useStore((state) => state.backends.choice);
  const answered = useStore((state) => shownRun(state)?.answered);
  const [dialog, setDialog] = useState<"compute" | "lessons" | "share" | "export" | null>(null);
  const close = (): void => setDialog(null);
  return (
    <header className="header">
      <div className="brand row">
        <h1>
          <img src="icon.svg" alt="" width={26} height={26} />
          Lacuna
        </h1>
        <span className="muted clip" title={name}>
          {name}
        </span>
      </div>
      <Segmented label="Task" value={task} options={TASKS} disabled={useLocked()} onChange={chooseTask} />
      <p className="narrow-only row">
        <span className="muted clip grow" data-name={name} />
        <FileButton label="Your table" onFile={openFile}>
          Open a file
        </FileButton>
        <button type="button" className="link" onClick={() => document.querySelector(".sidebar")?.scrollIntoView()}>
          Settings
        </button>
      </p>
      <UndoButtons />
      <div className="actions row">
        <button type="button" className="button quiet" title="Where models run" onClick={() => setDialog("compute")}>
          <Icon name="chip" />
          <span className="wide-only">{BACKEND_TITLES[backend]}</span>
        </button>
        <button type="button" className="button quiet" onClick={() => setDialog("lessons")}>
          <Icon name="book" />
          <span className="wide-only">Lessons</span>
        </button>
        <button type="button" className="button quiet" onClick={() => setDialog("share")}>
          <Icon name="link" />
          <span className="wide-only">Share</span>
        </button>
        <button type="button" className="button" disabled={!answered} onClick={() => setDialog("export")}>
          <Icon name="download" />
          <span className="wide-only">Export</span>
        </button>
      </div>
      {dialog === "compute" && <ComputeDialog onClose={close} />}
      {dialog === "export" && <ExportDialog onClose={close} />}
      <Suspense>
        {dialog === "lessons" && <LessonList onClose={close} />}
        {dialog === "share" && <ShareDialog onClose={close} />}
      </Suspense>
    </header>
  );
}
