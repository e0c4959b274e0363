import type { ReactElement } from "react";
import { openFile } from "../../state/files.ts";
import { goingRun } from "../../state/selectors.ts";
import { setState, useStore } from "../../state/store.ts";
import { FileButton } from "../../ui/FileButton.tsx";

/** Says what Lacuna is, to someone who has not yet brought a file or run a model. */
export function Welcome(): ReactElement | null {
  const stranger = useStore(
    (state) => state.source?.sample && !state.guide && !state.leftOut && state.fits.length === 0 && !goingRun(state),
  );
  if (!stranger) return null;
  return (
    <section className="welcome" aria-label="Welcome">
      <p>
        <strong>Lacuna fills the gaps in your data with diffusion,</strong> and tells you how far to trust the result.
      </p>
      <FileButton label="Your own file" className="button primary" onFile={openFile}>
        Use my file
      </FileButton>
      <button type="button" className="button" onClick={() => setState({ guide: { lesson: "noise", step: 0 } })}>
        Learn how it works
      </button>
    </section>
  );
}
