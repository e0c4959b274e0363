import type { ReactElement, ReactNode } from "react";

/** Says why a view has nothing to show, and what would change that. */
export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactElement {
  return (
    <div className="empty stack">
      <h2>{title}</h2>
      {children && <p className="muted">{children}</p>}
    </div>
  );
}
