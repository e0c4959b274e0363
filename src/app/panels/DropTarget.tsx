import { type ReactElement, useEffect, useState } from "react";
import { openFile, openPasted } from "../state/files.ts";

/** Cells copied from a spreadsheet come as lines of text, often with a picture of them beside it. */
function onPaste(event: ClipboardEvent): void {
  if (event.target instanceof Element && event.target.closest("input, textarea")) return;
  const text = event.clipboardData?.getData("text/plain") ?? "";
  const file = event.clipboardData?.files[0];
  if (/[\r\n]/.test(text.trim())) void openPasted(text);
  else if (file) void openFile(file);
}

/** A file may be dropped, or cells pasted, anywhere on the page. */
export function DropTarget(): ReactElement | null {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setOver(event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null));
      if (event.type === "drop" && event.dataTransfer.files[0]) void openFile(event.dataTransfer.files[0]);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, listening);
    addEventListener("paste", onPaste, listening);
    return () => listening.abort();
  }, []);
  return over ? <div className="drop-veil">Drop the file to open it. It stays in this browser.</div> : null;
}
