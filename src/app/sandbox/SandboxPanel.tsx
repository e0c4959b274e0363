import { type ReactElement, useState } from "react";
import { Step } from "../panels/Step.tsx";
import { usePlayground } from "../playground/choices.ts";
import { setState, useStore } from "../state/store.ts";
import { download } from "../ui/download.ts";
import { Segmented } from "../ui/fields.tsx";
import { Builder } from "./Builder.tsx";
import { ScheduleSliders } from "./ScheduleSliders.tsx";
import { SeriesPad } from "./SeriesPad.tsx";
import { SANDBOX_FILE } from "./use-opening.ts";

const MODES = ["Build a signal", "Draw a series", "Draw a cloud"].map((label) => ({ value: label, label }));

export default function SandboxPanel(): ReactElement {
  const [mode, setMode] = useState(MODES[0].value);
  const source = useStore((state) => (state.source?.name === SANDBOX_FILE ? state.source : null));
  // After a reload, what was made before is open already.
  const [resumed, setResumed] = useState(source !== null);
  const leave = (
    <button type="button" className="link small" onClick={() => setState({ guide: null })}>
      Leave
    </button>
  );
  const choose = (chosen: string): void => {
    if (chosen === MODES[2].value) {
      usePlayground.setState({ drawn: [], drops: [], pen: 0 });
      setState({ guide: "playground" });
    }
    setMode(chosen);
    setResumed(false);
  };
  return (
    <Step number={1} title="Sandbox" action={leave}>
      <Segmented label="Make data" value={mode} options={MODES} onChange={choose} />
      {mode === MODES[0].value && <Builder unasked={!resumed} />}
      {mode === MODES[1].value && <SeriesPad />}
      <ScheduleSliders />
      {source && (
        <button type="button" className="link small start" onClick={() => download(SANDBOX_FILE, source.bytes)}>
          Download this data
        </button>
      )}
    </Step>
  );
}
