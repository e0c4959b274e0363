import type { ClipboardEvent, ReactElement } from "react";
import { openPasted } from "../state/files.ts";
import { Dialog } from "../ui/Dialog.tsx";

/** Somewhere to paste for those with no keyboard, or who would not guess that the whole page takes it. */
export function PasteDialog({ onClose }: { onClose(): void }): ReactElement {
  const take = (event: ClipboardEvent): void => {
    event.preventDefault();
    void openPasted(event.clipboardData.getData("text/plain"));
    onClose();
  };
  return (
    <Dialog title="Paste a table" onClose={onClose}>
      <p className="muted">Copy the cells in your spreadsheet, with their column names. They stay in this browser.</p>
      <textarea
        className="paste-box"
        aria-label="Cells"
        placeholder="Paste here"
        ref={(box) => box?.focus()}
        onPaste={take}
      />
    </Dialog>
  );
}
