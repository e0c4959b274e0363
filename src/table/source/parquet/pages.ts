import type { ColumnMetaData, FileMetaData } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";

function checkCounts(counts: (number | undefined)[], most: number): void {
  if (counts.every((count) => count !== undefined && Number.isInteger(count) && count >= 0 && count <= most)) return;
  throw new Error("A page's header is out of range");
}

function chunkSize(file: ArrayBuffer, chunk: ColumnMetaData, rows: number): number {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const reader = { view: new DataView(file, start, Number(chunk.total_compressed_size)), offset: 0 };
  let size = 0;
  for (let left = rows; left > 0; ) {
    const header = parquetHeader(reader);
    const { compressed_page_size: packed, uncompressed_page_size: unpacked, data_page_header_v2: second } = header;
    checkCounts([packed, unpacked], 2 ** 31);
    if (second) checkCounts([second.definition_levels_byte_length, second.repetition_levels_byte_length], packed);
    if (second) checkCounts([second.num_nulls], second.num_values);
    if (header.type === "DICTIONARY_PAGE") checkCounts([header.dictionary_page_header?.num_values], 8 * unpacked);
    else {
      const values = (second ?? header.data_page_header)?.num_values;
      checkCounts([values], left);
      left -= values ?? 0;
    }
    reader.offset += packed;
    size += unpacked;
  }
  return size;
}

/** The bytes that the pages unpack to. Throws at a damaged header, which the library would trust and could loop on for good. */
export function unpackedSize(file: ArrayBuffer, { row_groups }: FileMetaData): number {
  let size = 0;
  for (const { columns, num_rows } of row_groups) {
    for (const { meta_data } of columns) if (meta_data) size += chunkSize(file, meta_data, Number(num_rows));
  }
  return size;
}
