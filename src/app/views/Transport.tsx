import type { ReactElement } from "react";
import type { Picture } from "../../engine/lab/picture.ts";
import { RecordButton } from "../charts/saving/SaveButtons.tsx";
import { goToLevel, stepsOf, transportSteps, useNoising } from "../state/playback.ts";
import { setState, useStore } from "../state/store.ts";
import { IconButton } from "../ui/Icon.tsx";
import { FileStrip } from "./diffusion/FileStrip.tsx";

/** `iterates` is for a model whose steps are not a diffusion's. */
export function TransportControls({ steps, iterates }: { steps: number; iterates?: boolean }): ReactElement {
  const playing = useStore((state) => state.playing);
  const noising = useNoising();
  const step = useStore(({ level }) => Math.round(level * steps));
  const way = noising ? "Noising" : "Denoising";
  const place = iterates ? `Iteration ${steps - step} of ${steps}` : `step ${step} of ${steps}`;
  const goTo = (to: number): void => goToLevel(to / steps);
  return (
    <div className="row">
      <IconButton
        name={playing ? "pause" : "play"}
        label={playing ? "Stop playing" : "Play"}
        primary
        onClick={() => setState({ playing: !playing })}
      />
      <span className="stepper">
        <IconButton name="first" label="Clean data" onClick={() => goTo(0)} />
        <IconButton name="back" label="One step cleaner" onClick={() => goTo(step - 1)} />
        <IconButton name="next" label="One step noisier" onClick={() => goTo(step + 1)} />
        <IconButton name="last" label="Most noise" onClick={() => goTo(steps)} />
      </span>
      <input
        type="range"
        className={noising && !iterates ? "grow noising" : "grow"}
        aria-label="Step"
        aria-valuetext={iterates ? place : `${way}: ${place}`}
        min={0}
        max={steps}
        value={step}
        onChange={(event) => goTo(Number(event.target.value))}
      />
      <output aria-live="off">
        {!iterates && (
          <>
            <button
              type="button"
              className="link"
              title="Show this step on the way in the other direction"
              onClick={() => setState({ direction: noising ? "reverse" : "forward" })}
            >
              {way}
            </button>
            {": "}
          </>
        )}
        {place}
      </output>
      <RecordButton />
    </div>
  );
}

/** The one transport bar and window strip, under every view that shows a window. `always` is for several runs at once. */
export function Transport({ picture, always }: { picture: Picture; always?: boolean }): ReactElement | null {
  const data = useStore((state) => state.file?.data);
  const generating = useStore((state) => state.experiment.task === "generate");
  const strip = data && picture.data.kind === "series" && !generating;
  const plays = always || stepsOf(picture.trace) > 0;
  if (!plays && !strip) return null;
  return (
    <div className="transport card">
      {plays && (
        <TransportControls
          steps={transportSteps(picture)}
          iterates={stepsOf(picture.trace) > 0 && !picture.trace?.betas}
        />
      )}
      {strip && <FileStrip data={data} picture={picture} />}
    </div>
  );
}
