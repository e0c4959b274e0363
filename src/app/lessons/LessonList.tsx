import type { ReactElement } from "react";
import { useLocked } from "../state/selectors.ts";
import { type State, setState, useStore } from "../state/store.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { LESSONS, PARTS } from "./course/index.ts";

export default function LessonList({ onClose }: { onClose(): void }): ReactElement {
  const guided = useStore((state) => state.guide !== null);
  const locked = useLocked() && !guided;
  const card = (title: string, text: string, guide: State["guide"]): ReactElement => (
    <button
      key={title}
      type="button"
      className="model-card"
      disabled={locked}
      onClick={() => {
        setState({ guide, view: "diffusion" });
        onClose();
      }}
    >
      <strong>{title}</strong>
      <span className="muted small">{text}</span>
    </button>
  );
  return (
    <Dialog title="Lessons" wide onClose={onClose}>
      <p className="muted">
        {locked
          ? "Let your run finish, or cancel it, before starting a lesson."
          : "Three to five minutes each: you predict, and a real run answers. Your own work stays under Projects."}
      </p>
      <div className="course">
        <h3>Play</h3>
        <div className="model-cards">
          {card("Playground", "Draw a cloud of points, and watch particles find it.", "playground")}
          {card("Sandbox", "Draw a series or build a signal, and watch it diffuse.", "sandbox")}
        </div>
        {PARTS.map(({ title, lessons }) => [
          <h3 key={title}>{title}</h3>,
          <div key={`${title} lessons`} className="model-cards">
            {lessons.map((own) =>
              card(`${LESSONS.indexOf(own) + 1}. ${own.title}`, own.summary, { lesson: own.id, step: 0 }),
            )}
          </div>,
        ])}
      </div>
    </Dialog>
  );
}
