import { type ReactElement, useState } from "react";
import { formatNumber } from "../../chart/format.ts";
import { messageOf } from "../../errors.ts";
import type { BackendName } from "../../tensor/backend.ts";
import type { BackendTimes } from "../../tensor/machine-test.ts";
import { lab } from "../state/lab.ts";
import { newJobId } from "../state/runs.ts";
import { useLocked } from "../state/selectors.ts";
import { setState, useStore } from "../state/store.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { Segmented } from "../ui/fields.tsx";

export const BACKEND_TITLES: Record<BackendName, string> = { wasm: "WASM", webgpu: "WebGPU" };

const ADAPTER_NOTES = {
  hardware: "This browser has a graphics device, so WebGPU is the default. Small models can be faster on WASM.",
  software: "This browser's WebGPU is only emulated in software and is very slow, so WASM is the default.",
  none: "This browser offers no WebGPU device, so models run on WASM.",
};

export function ComputeDialog({ onClose }: { onClose(): void }): ReactElement {
  const adapter = useStore((state) => state.adapter);
  const backend = useStore((state) => state.backend);
  const locked = useLocked();
  const [results, setResults] = useState<Partial<Record<BackendName, BackendTimes | string>>>({});
  const [testing, setTesting] = useState(false);
  const names: BackendName[] = adapter === "none" ? ["wasm"] : ["wasm", "webgpu"];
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
        value={backend}
        options={names.map((value) => ({ value, label: BACKEND_TITLES[value] }))}
        disabled={locked}
        onChange={(name) => setState({ backend: name })}
      />
      <p className="muted">{ADAPTER_NOTES[adapter]} Either way, your data stays in this browser.</p>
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
