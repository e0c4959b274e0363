import { type ReactElement, useState } from "react";
import { listProjects, type StoredProject } from "../../engine/saved/browser-store.ts";
import type { SavedDocument } from "../../engine/saved/document.ts";
import type { KeptFit } from "../../engine/saved/project.ts";
import { formatMask } from "../../mask/spec.ts";
import { counted } from "../../table/wording.ts";
import { openFile } from "../state/files.ts";
import { showFit } from "../state/fits.ts";
import { currentProject, openKeptProject, removeKeptProject } from "../state/keeping.ts";
import { lab } from "../state/lab.ts";
import { forgetRuns } from "../state/runs.ts";
import { useLocked } from "../state/selectors.ts";
import { getState, type State, setState, showProblem, useStore } from "../state/store.ts";
import { useAnswer } from "../state/use-answer.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { download, stemOf } from "../ui/download.ts";
import { FileButton } from "../ui/FileButton.tsx";

const KEEPING: Record<State["keeping"], string> = {
  nothing: "This browser keeps your work from your first change.",
  writing: "Keeping your work…",
  kept: "Your work is kept in this browser.",
  failed: "Your latest changes are not kept in this browser.",
};

const WHEN = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

function save(document: SavedDocument, ending = ""): void {
  const { projectName, source } = getState();
  const name = `${projectName.replace(/[\\/:*?"<>|]/g, "-") || stemOf(source?.name ?? "data")}${ending}.lacuna`;
  lab.save(document).then((bytes) => download(name, bytes), showProblem);
}

function purposeOf({ setup: { mask, experiment } }: KeptFit): string {
  if (experiment.task === "impute")
    return `Fills gaps; ${mask.kind === "none" ? "no mask" : `mask ${formatMask(mask)}`}`;
  return experiment.task === "forecast" ? `Forecasts ${counted(experiment.horizon, "row")}` : "Generates rows";
}

/** Removing cannot be undone, so it takes a second press. */
function Remove({ disabled, onRemove }: { disabled?: boolean; onRemove(): void }): ReactElement {
  const [sure, setSure] = useState(false);
  return (
    <button
      type="button"
      className={sure ? "link danger" : "link"}
      disabled={disabled}
      onBlur={() => setSure(false)}
      onClick={sure ? onRemove : () => setSure(true)}
    >
      {sure ? "Remove for good" : "Remove"}
    </button>
  );
}

function FitRow({ kept, onClose }: { kept: KeptFit; onClose(): void }): ReactElement {
  const locked = useLocked();
  const remove = (): void => {
    setState(({ fits }) => ({ fits: fits.filter((other) => other !== kept) }));
    forgetRuns((run) => run.kept === kept);
  };
  const show = (): void => {
    showFit(kept);
    onClose();
  };
  return (
    <li className="row">
      <span className="grow">
        <strong className="clip">{kept.title}</strong>
        <span className="muted small">{purposeOf(kept)}</span>
      </span>
      <button type="button" className="link" disabled={locked} onClick={show}>
        Show
      </button>
      <button
        type="button"
        className="link"
        onClick={() => save({ kind: "model", fit: kept.fit }, `-${kept.fit.trained.model}`)}
      >
        Save model
      </button>
      <Remove disabled={locked} onRemove={remove} />
    </li>
  );
}

function ProjectRow({
  project,
  onOpen,
  onRemove,
}: {
  project: StoredProject;
  onOpen(): void;
  onRemove(): void;
}): ReactElement {
  return (
    <li className="row">
      <span className="grow">
        <strong className="clip">{project.name ?? project.source.name}</strong>
        <span className="muted small">
          {project.name && `${project.source.name}; `}
          {WHEN.format(project.savedAt)}; {counted(project.fits.length, "fitted model")}
          {project.rulings?.length ? `; ${counted(project.rulings.length, "ruling")}` : ""}
          {project.unfinished && "; an unfinished run"}
        </span>
      </span>
      <button type="button" className="link" disabled={useLocked()} onClick={onOpen}>
        Open
      </button>
      <Remove onRemove={onRemove} />
    </li>
  );
}

function NameField({ file }: { file: string }): ReactElement {
  const [draft, setDraft] = useState(getState().projectName);
  return (
    <label className="field">
      <span>Name</span>
      <input
        className="input project-name"
        placeholder={file}
        maxLength={120}
        value={draft}
        onChange={({ target }) => {
          setDraft(target.value);
          setState({ projectName: target.value.trim() });
        }}
      />
    </label>
  );
}

export default function ProjectsDialog({ onClose }: { onClose(): void }): ReactElement {
  const keeping = useStore((state) => state.keeping);
  const persistent = useStore((state) => state.persistent);
  const fits = useStore((state) => state.fits);
  const [removals, setRemovals] = useState(0);
  const { value: listed = [], error } = useAnswer(`${keeping} ${removals}`, listProjects);
  const others = listed.filter(({ id }) => id !== getState().project.id);
  const project = currentProject();
  const closing = (opening: Promise<boolean>): void => {
    void opening;
    onClose();
  };
  return (
    <Dialog title="Projects" onClose={onClose}>
      <p className="muted">
        A project is your file, how it is read, what is hidden, the settings, the fitted models and your rulings.{" "}
        <span role="status">{KEEPING[keeping]}</span>
      </p>
      {keeping === "kept" && persistent === false && (
        <p className="callout warning">
          This browser has not agreed to keep it for good, and may clear it when space runs low or after some days
          without a visit. Save what matters to a file.
        </p>
      )}
      {project && <NameField file={project.source.name} />}
      <div className="row">
        <button
          type="button"
          className="button primary grow"
          disabled={!project}
          onClick={() => project && save({ kind: "project", ...project })}
        >
          Save this project
        </button>
        <FileButton label="Saved project or model" className="button grow" onFile={(file) => closing(openFile(file))}>
          Open a .lacuna file
        </FileButton>
      </div>
      <section className="shelf" aria-label="Fitted models">
        <h3>Fitted models</h3>
        <ul>
          {fits.map((kept) => (
            <FitRow key={`${kept.title} ${JSON.stringify(kept.setup)}`} kept={kept} onClose={onClose} />
          ))}
        </ul>
        <p className="muted small">
          {fits.length === 0 && "None yet: press Run. "}A saved model fills any file with the same columns, without
          training.
        </p>
      </section>
      {(error || others.length > 0) && (
        <section className="shelf" aria-label="Other projects">
          <h3>Other projects in this browser</h3>
          {error && <p className="callout warning">They cannot be listed: {error}</p>}
          <ul>
            {others.map((other) => (
              <ProjectRow
                key={other.id}
                project={other}
                onOpen={() => closing(openKeptProject(other.id, other.source.name))}
                onRemove={() => removeKeptProject(other.id).then(() => setRemovals((count) => count + 1))}
              />
            ))}
          </ul>
        </section>
      )}
    </Dialog>
  );
}
