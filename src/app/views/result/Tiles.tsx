import { type ReactElement, type ReactNode, useEffect, useState } from "react";
import { range } from "../../../numeric/summary.ts";
import { useSize } from "../../charts/use-size.ts";

interface TilesProps {
  count: number;
  /** The least size of a tile. Where all fit, they share out the room. */
  width: number;
  height: number;
  tile(index: number, width: number): ReactNode;
}

/** Putting them all up at once would stall the page. */
const TILES_A_FRAME = 2;

/** Small multiples of any number, of which only those in sight are drawn. */
export function Tiles({ count, width, height, tile }: TilesProps): ReactElement {
  const [frame, size] = useSize();
  const [scrolled, setScrolled] = useState(0);
  const most = Math.max(1, Math.floor(size.width / width));
  // The fewest across with which all are in sight, so that a few tiles are large.
  const across = Math.min(most, Math.ceil(count / Math.max(1, Math.floor(size.height / height)))) || 1;
  const rows = Math.ceil(count / across);
  const rowHeight = Math.max(height, Math.floor(size.height / rows));
  const first = Math.min(Math.floor(scrolled / rowHeight), Math.max(rows - 1, 0)) * across;
  const wanted = size.width > 0 ? Math.min((Math.ceil(size.height / rowHeight) + 1) * across, count) : 0;
  const [allowed, setAllowed] = useState(0);
  useEffect(() => {
    const next = allowed < wanted ? requestAnimationFrame(() => setAllowed(allowed + TILES_A_FRAME)) : 0;
    return () => cancelAnimationFrame(next);
  }, [allowed, wanted]);
  const inSight = Math.min(wanted, allowed);
  const tileWidth = size.width / across;
  return (
    <div className="tiles" ref={frame}>
      <div
        tabIndex={rows * rowHeight > size.height ? 0 : undefined}
        onScroll={({ currentTarget }) => setScrolled(currentTarget.scrollTop)}
      >
        <div style={{ height: rows * rowHeight }}>
          {range(Math.max(Math.min(inSight, count - first), 0)).map((offset) => {
            const index = first + offset;
            const place = { left: (index % across) * tileWidth, top: Math.floor(index / across) * rowHeight };
            return (
              <div key={index} className="tile" style={{ ...place, width: tileWidth, height: rowHeight }}>
                {tile(index, tileWidth)}
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}
