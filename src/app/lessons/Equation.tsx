import katex from "katex";
import "katex/dist/katex.min.css";
import { type CSSProperties, type ReactElement, useEffect, useState } from "react";
import { setState } from "../state/store.ts";
import type { Formula, Term } from "./lesson.ts";

function Tex({ tex }: { tex: string }): ReactElement {
  return <span ref={(element) => void (element && katex.render(tex, element))} />;
}

/** Pointing at a term, or reaching it by keyboard, lights up its marks in the pictures. */
export function Equation({ parts }: { parts: Formula }): ReactElement {
  const [term, setTerm] = useState<Term | null>(null);
  useEffect(() => {
    setState({ lit: term?.lights ?? null });
    return () => setState({ lit: null });
  }, [term]);
  return (
    <div className="equation">
      <div className="terms">
        {[...parts.entries()].map(([place, part]) =>
          typeof part === "string" ? (
            <Tex key={place} tex={part} />
          ) : (
            <button
              key={place}
              type="button"
              aria-label={part.meaning}
              data-lights={part.lights}
              aria-pressed={part === term}
              style={{ "--ink": `var(--${part.ink})` } as CSSProperties}
              onMouseEnter={() => setTerm(part)}
              onMouseLeave={() => setTerm(null)}
              onFocus={() => setTerm(part)}
              onClick={() => setTerm(part)}
              onBlur={() => setTerm(null)}
            >
              <Tex tex={part.tex} />
            </button>
          ),
        )}
      </div>
      <p className="muted small">{term?.meaning ?? "Point at a term to see what it means."}</p>
    </div>
  );
}
