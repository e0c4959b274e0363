import type { ReactElement, ReactNode } from "react";

export function Step({
  number,
  title,
  action,
  children,
}: {
  number: number;
  title: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactElement {
  return (
    <section className="step stack" aria-label={title}>
      <div className="row">
        <span className="step-number">{number}</span>
        <h2 className="grow">{title}</h2>
        {action}
      </div>
      {children}
    </section>
  );
}
