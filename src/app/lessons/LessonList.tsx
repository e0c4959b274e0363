import type { ReactElement } from "react";
import { useLocked } from "../state/selectors.ts";
import { type State, setState, useStore } from "../state/store.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { LESSONS } from "./course/index.ts";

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
        setState({ guide, ...(guide === "sandbox" && { view: "diffusion" }) });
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
          : "Three to five minutes each, on the real lab. Your own work stays under Projects."}
      </p>
      <div className="model-cards">
        {LESSONS.map(({ id, title, summary }, index) =>
          card(`${index + 1}. ${title}`, summary, { lesson: id, step: 0 }),
        )}
        {card("Playground", "Draw a cloud of points, and watch particles find it.", "playground")}
        {card("Sandbox", "Draw a series or build a signal, and watch it diffuse.", "sandbox")}
      </div>
    </Dialog>
  );
}
