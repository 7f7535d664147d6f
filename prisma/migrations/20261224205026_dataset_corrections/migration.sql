-- CreateEnum
CREATE TYPE "VersionChange" AS ENUM ('IMPORTED', 'APPENDED', 'REMOVED', 'REVERTED', 'CALENDAR');

-- AlterTable
ALTER TABLE "DatasetVersion" ADD COLUMN     "appendOptions" JSONB,
ADD COLUMN     "change" "VersionChange" NOT NULL DEFAULT 'APPENDED',
ADD COLUMN     "chunkRanges" JSONB,
ADD COLUMN     "note" TEXT NOT NULL DEFAULT '',
ADD COLUMN     "removedEvents" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "revisedEvents" INTEGER NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "Import" ADD COLUMN     "errorField" TEXT,
ADD COLUMN     "revisedEvents" INTEGER,
ADD COLUMN     "warnings" TEXT[] DEFAULT ARRAY[]::TEXT[];

-- AlterTable
ALTER TABLE "Upload" ADD COLUMN     "sha256" TEXT;

UPDATE "DatasetVersion" SET "change" = 'IMPORTED' WHERE number = 1;

-- The zone that a dataset's first file was read in is now also the zone of its calendar.
UPDATE "DatasetVersion" AS version
SET summary = jsonb_set(version.summary, '{clock,zone}', imported."readOptions" -> 'timezone')
FROM "DatasetVersion" AS imported
WHERE imported."datasetId" = version."datasetId" AND imported.number = 1
  AND jsonb_typeof(imported."readOptions" -> 'timezone') = 'string'
  AND version.summary #>> '{clock,kind}' = 'date' AND version.summary #> '{clock,zone}' IS NULL;
