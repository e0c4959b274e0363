import type { KeyValue, SchemaElement } from "hyparquet";

export interface StoredColumn {
  element: SchemaElement;
  /** Its bytes are not text, and are shown in hexadecimal. */
  binary?: boolean;
}

/** What a Parquet file says of itself, kept so that it can be written back. */
export interface StoredSchema {
  root: SchemaElement;
  columns: StoredColumn[];
  metadata: KeyValue[];
}
