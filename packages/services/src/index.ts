export { type FolderHolder, type FolderLock, folderHolder, tryLockFolder } from "./folder-lock";
export { freePort } from "./ports";
export { type Postgres, runningPostgresUrl, startPostgres } from "./postgres";
