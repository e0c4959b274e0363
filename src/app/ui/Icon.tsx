import type { ReactElement } from "react";

const PATHS = {
  play: "M5 3l8 5-8 5z",
  pause: "M5.500 3.500v9M10.500 3.500v9",
  first: "M4 3.500v9M12 3.500L7.500 8l4.500 4.500",
  last: "M12 3.500v9M4 3.500L8.500 8 4 12.500",
  back: "M10 3.500L5.500 8l4.500 4.500",
  next: "M6 3.500L10.500 8 6 12.500",
  close: "M4 4l8 8M12 4l-8 8",
  enlarge: "M9.500 3H13v3.500M13 3L9.500 6.500M6.500 13H3V9.500M3 13l3.500-3.500",
  shrink: "M13 6.500H9.500V3M9.500 6.500L13 3M3 9.500h3.500V13M6.500 9.500L3 13",
  download: "M8 2.500v8M4.500 7L8 10.500 11.500 7M3 13.500h10",
  undo: "M5.500 3L2.500 6l3 3M2.500 6h7.250a3.500 3.500 0 010 7H7",
  redo: "M10.500 3l3 3-3 3M13.500 6H6.250a3.500 3.500 0 000 7H9",
  plus: "M3.500 8h9M8 3.500v9",
  minus: "M3.500 8h9",
  whole: "M2 4v8M14 4v8M4.500 8h7M6.250 6.250L4.500 8l1.750 1.750M9.750 6.250L11.500 8 9.750 9.750",
  film: "M2.500 4.500h8v7h-8zM10.500 7l3-1.500v5l-3-1.500",
  link: "M7 9l2-2M7.500 4.500l1-1a2.800 2.800 0 014 4l-1 1M8.500 11.500l-1 1a2.800 2.800 0 01-4-4l1-1",
  book: "M8 4.500C6.500 3.300 4.500 3.200 2.500 3.500v8.500c2-.300 4-.200 5.500 1 1.500-1.200 3.500-1.300 5.500-1V3.500c-2-.300-4-.200-5.500 1V13",
  chip: "M4.500 4.500h7v7h-7zM6.500 2v2.500M9.500 2v2.500M6.500 11.500V14M9.500 11.500V14M2 6.500h2.500M2 9.500h2.500M11.500 6.500H14M11.500 9.500H14",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): ReactElement {
  return (
    <svg className="icon" width={16} height={16} viewBox="0 0 16 16" aria-hidden="true">
      <path d={PATHS[name]} fill={name === "play" ? "currentColor" : "none"} />
    </svg>
  );
}

export function IconButton({
  name,
  label,
  primary,
  onClick,
}: {
  name: IconName;
  label: string;
  primary?: boolean;
  onClick(): void;
}): ReactElement {
  return (
    <button
      type="button"
      className={`button square ${primary ? "primary" : "quiet"}`}
      aria-label={label}
      title={label}
      onClick={onClick}
    >
      <Icon name={name} />
    </button>
  );
}
