import type { ReactElement } from "react";
import { changePlaces } from "../../state/files.ts";
import { useStore } from "../../state/store.ts";
import { FileButton } from "../../ui/FileButton.tsx";

/** A second file, which says where each column was measured. */
export function Places(): ReactElement | null {
  const name = useStore((state) => state.source?.places?.name);
  const data = useStore((state) => (state.unread ? undefined : state.file?.data));
  if (data?.kind !== "series" || data.features.length < 2) return null;
  return (
    <div className="field">
      <span className="clip" title={name ?? "A second file, with each sensor's name, latitude and longitude."}>
        {name
          ? `${data.places?.filter(Boolean).length} of ${data.features.length} placed by ${name}`
          : "Sensor coordinates"}
      </span>
      {name ? (
        <button type="button" className="link" onClick={() => changePlaces(null)}>
          Remove
        </button>
      ) : (
        <FileButton label="Coordinates file" onFile={changePlaces}>
          Add a file
        </FileButton>
      )}
    </div>
  );
}
