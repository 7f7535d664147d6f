const MIB = 2 ** 20;

/** What the readers accept. Anything larger is refused as soon as it is seen. */
export const LIMITS = {
  /** A file, as stored and again after decompression. */
  bytes: 4096 * MIB,
  /** What must be held whole: a pickle, a workbook's shared text, a Parquet row group, gzipped binary files. */
  bytesInMemory: 512 * MIB,
  /** How many times its size a file may grow when decompressed, once it has grown to `growthFrom`. */
  growth: 500,
  growthFrom: 16 * MIB,
  /** In a folder, a zip or a list. */
  files: 10_000,
  sheets: 1_000,
  /** Characters in one tag or text of XML, and in one row of a sheet. */
  xmlText: 4 * MIB,
  /** Characters in one row of delimited text. */
  lineLength: MIB,
  /** Characters in one JSON record, which may hold a whole sequence. */
  recordLength: 256 * MIB,
  /** Levels of nesting in JSON and XML. */
  depth: 64,
  columns: 2_000,
  marks: 10_000,
  places: 100_000,
  /** Characters in the name of a mark, a place or a sequence. */
  nameLength: 1_000,
  sequences: 2_000_000,
  events: 50_000_000,
  /** Events whose ids are kept. */
  eventIds: 5_000_000,
  attributes: 32,
  /** Different values of one attribute that holds categories. */
  categories: 100_000,
  /** The columns and the rows of a table of covariates. */
  covariates: 32,
  covariateRows: 200_000,
} as const;
