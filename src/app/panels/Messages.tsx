import type { ReactElement } from "react";
import { setState, useStore } from "../state/store.ts";
import { IconButton } from "../ui/Icon.tsx";
import { InterruptedRun } from "./InterruptedRun.tsx";

/** What went wrong, and what the user should know, across the top of the page. */
export function Messages(): ReactElement {
  const problem = useStore((state) => state.problem);
  const keepingFailure = useStore((state) => state.keepingFailure);
  const notice = useStore((state) => state.notice);
  return (
    <div className="messages">
      {Object.entries({ problem, keepingFailure, notice }).map(
        ([key, text]) =>
          text && (
            <div
              key={key}
              className={`alert row${key === "notice" ? " notice" : ""}`}
              role={key === "notice" ? "status" : "alert"}
            >
              <p className="grow">{text}</p>
              <IconButton name="close" label="Dismiss" onClick={() => setState({ [key]: null })} />
            </div>
          ),
      )}
      <InterruptedRun />
    </div>
  );
}
