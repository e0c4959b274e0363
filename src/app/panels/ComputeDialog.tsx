import { type ReactElement, useState } from "react";
import { formatNumber } from "../../chart/format.ts";
import { BACKEND_TITLES, type BackendChoice } from "../../engine/backend/choice.ts";
import { messageOf } from "../../errors.ts";
import type { BackendName } from "../../tensor/backend.ts";
import type { BackendTimes } from "../../tensor/machine-test.ts";
import { chooseBackend, forgetTimings } from "../state/backend.ts";
import { lab } from "../state/lab.ts";
import { newJobId } from "../state/runs.ts";
import { useLocked } from "../state/selectors.ts";
import { useStore } from "../state/store.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { Segmented } from "../ui/fields.tsx";

const CHOICE_NOTES: Record<BackendChoice, string> = {
  automatic:
    "The first run of a network times it on both backends, for two seconds at most, and takes the faster. The answer is remembered.",
  wasm: "Networks run on the processor.",
  webgpu: "Networks run on the graphics device, and go on with WASM if that fails.",
};

function Timings(): ReactElement | null {
  const timings = useStore((state) => state.backends.timings);
  if (timings.length === 0) return null;
  return (
    <section className="shelf" aria-label="Timed on this device">
      <div className="row">
        <h3 className="grow">Timed on this device</h3>
        <button type="button" className="link" onClick={forgetTimings}>
          Forget these
        </button>
      </div>
      <ul>
        {timings.map(({ workload, title, backend, reason }) => (
          <li key={workload} className="row">
            <span className="grow">
              <strong className="clip">{title}</strong>
              <span className="muted small">{reason}</span>
            </span>
            {BACKEND_TITLES[backend]}
          </li>
        ))}
      </ul>
    </section>
  );
}

export function ComputeDialog({ onClose }: { onClose(): void }): ReactElement {
  const adapter = useStore((state) => state.adapter);
  const choice = useStore((state) => state.backends.choice);
  const locked = useLocked();
  const [results, setResults] = useState<Partial<Record<BackendName, BackendTimes | string>>>({});
  const [testing, setTesting] = useState(false);
  const names: BackendName[] = adapter === "none" ? ["wasm"] : ["wasm", "webgpu"];
  const choices = [...new Set<BackendChoice>(["automatic", ...names, choice])];
  const test = async (): Promise<void> => {
    setTesting(true);
    setResults({});
    for (const name of names) {
      const result = await lab.timeBackend(newJobId(), name).catch(messageOf);
      setResults((earlier) => ({ ...earlier, [name]: result ?? undefined }));
    }
    setTesting(false);
  };
  return (
    <Dialog title="Where models run" onClose={onClose}>
      <Segmented
        label="Backend"
        value={choice}
        options={choices.map((value) => ({ value, label: BACKEND_TITLES[value] }))}
        disabled={locked}
        onChange={chooseBackend}
      />
      <p className="muted">
        {adapter === "none" ? "This browser offers no WebGPU device, so networks run on WASM." : CHOICE_NOTES[choice]}
        {adapter === "software" && " WebGPU is only emulated here, and is very slow."} Your data stays in this browser.
      </p>
      {choice === "automatic" && <Timings />}
      <table className="table" aria-label="Milliseconds per training step">
        <thead>
          <tr>
            <th>One training step</th>
            <th>Dense network</th>
            <th>Attention network</th>
          </tr>
        </thead>
        <tbody>
          {names.map((name) => {
            const result = results[name];
            return (
              <tr key={name}>
                <th>{BACKEND_TITLES[name]}</th>
                {typeof result === "object" ? (
                  <>
                    <td>
                      {result.estimated && "about "}
                      {formatNumber(result.mlp)} ms
                    </td>
                    <td>
                      {result.estimated && "about "}
                      {formatNumber(result.attention)} ms
                    </td>
                  </>
                ) : (
                  <td colSpan={2} className="muted">
                    {result ?? (testing ? "Timing…" : "Not timed yet")}
                  </td>
                )}
              </tr>
            );
          })}
        </tbody>
      </table>
      <button type="button" className="button" disabled={testing || locked} onClick={test}>
        Test my machine
      </button>
    </Dialog>
  );
}
