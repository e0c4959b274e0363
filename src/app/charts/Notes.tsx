import { type CSSProperties, createContext, Fragment, type ReactElement, use } from "react";
import type { Layout } from "../../chart/layout.ts";
import { placeNotes } from "../../chart/notes.ts";
import type { Note } from "../../chart/spec.ts";

/** What a lesson points at, in whichever plot stands inside. */
export const Pointing = createContext<Note[]>([]);

export function Notes({ notes = [], layout }: { notes?: Note[]; layout: Layout }): ReactElement {
  const placed = placeNotes([...use(Pointing), ...notes], layout);
  return (
    <>
      {placed.map(({ text, ink, opacity, callout, at, box }) => {
        const words = { ...box, opacity, "--ink": `var(--${ink})` } as CSSProperties;
        const [from, to] = box.top < at.y ? [box.top + box.height, at.y - 8] : [at.y + 8, box.top];
        return callout ? (
          <Fragment key={text}>
            <i className="point-ring" style={{ left: at.x, top: at.y }} />
            <i className="point-stem" style={{ left: at.x, top: from, height: to - from }} />
            <span className="point-words" style={words}>
              {text}
            </span>
          </Fragment>
        ) : (
          <span key={text} className="mark-label" style={words}>
            {text}
          </span>
        );
      })}
    </>
  );
}
