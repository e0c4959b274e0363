import { type MouseEvent, type ReactElement, useState } from "react";
import type { TitledChart } from "../../../chart/spec.ts";
import { showProblem } from "../../state/store.ts";
import { Icon } from "../../ui/Icon.tsx";

type Saving = typeof import("./save.ts");

function save(work: (saving: Saving) => unknown): Promise<unknown> {
  return import("./save.ts").then(work).catch(showProblem);
}

export function SaveButtons({ title, chart }: { title: string; chart?: TitledChart }): ReactElement {
  const png = ({ currentTarget }: MouseEvent): unknown =>
    save(({ savePng }) => savePng(currentTarget.closest("figure") as Element, title));
  return (
    <span className="save-buttons">
      <button type="button" className="link" title="Save this picture as PNG" onClick={png}>
        PNG
      </button>
      {chart && (
        <button
          type="button"
          className="link"
          title="Save this chart as SVG"
          onClick={() => save(({ saveSvg }) => saveSvg(chart))}
        >
          SVG
        </button>
      )}
    </span>
  );
}

export function RecordButton(): ReactElement {
  const [recording, setRecording] = useState(false);
  const record = async ({ currentTarget }: MouseEvent): Promise<void> => {
    const figures = currentTarget.closest(".view")?.querySelector(".figures") as Element;
    setRecording(true);
    await save(({ saveAnimation }) => saveAnimation(figures));
    setRecording(false);
  };
  const label = recording ? "Recording…" : "Save the animation as WebM";
  return (
    <button
      type="button"
      className="button square quiet"
      aria-label={label}
      title={label}
      disabled={recording}
      onClick={record}
    >
      <Icon name="film" />
    </button>
  );
}
