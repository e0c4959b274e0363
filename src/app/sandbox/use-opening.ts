import { useEffect, useRef } from "react";
import { csvOf } from "../../synthetic/csv.ts";
import type { Dataset } from "../../table/dataset.ts";
import { openMade } from "../state/files.ts";

export const SANDBOX_FILE = "sandbox.csv";

const SETTLE_MILLISECONDS = 300;

/** Opens the data once the hand has rested. With `unasked`, even the first data; else only after a change. */
export function useOpening(data: Dataset | null, unasked = true): void {
  const text = data && csvOf(data);
  const first = useRef(unasked ? null : text);
  useEffect(() => {
    if (!text || text === first.current) return;
    first.current = null;
    const timer = setTimeout(() => openMade(SANDBOX_FILE, text), SETTLE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [text]);
}
