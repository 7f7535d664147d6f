export { type FolderHolder, type FolderLock, folderHolder, tryLockFolder } from "./folder-lock";
export { freePort } from "./ports";
export { type Postgres, runningPostgresUrl, startPostgres } from "./postgres";
export { readLiveRecord } from "./process-record";
export { runningTemporalAddress, startTemporal, type Temporal } from "./temporal";
export { findTemporal, obtainTemporal } from "./temporal-binary";
