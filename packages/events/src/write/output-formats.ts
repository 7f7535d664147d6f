export const OUTPUT_FORMATS = {
  csv: { extension: "csv", mediaType: "text/csv; charset=utf-8" },
  easytpp: { extension: "jsonl", mediaType: "application/jsonl" },
  parquet: { extension: "parquet", mediaType: "application/vnd.apache.parquet" },
} as const;

export type OutputFormat = keyof typeof OUTPUT_FORMATS;
