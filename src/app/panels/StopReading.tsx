import { type ReactElement, useEffect, useState } from "react";
import { stopReading } from "../state/turns.ts";

const LONG_MILLISECONDS = 3000;

/** Appears once a read has taken a while. */
export function StopReading(): ReactElement | null {
  const [long, setLong] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setLong(true), LONG_MILLISECONDS);
    return () => clearTimeout(timer);
  }, []);
  if (!long) return null;
  return (
    <button type="button" className="button" onClick={stopReading}>
      Stop reading
    </button>
  );
}
