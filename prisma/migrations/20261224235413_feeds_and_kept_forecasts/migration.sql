-- AlterTable
ALTER TABLE "DatasetVersion" ADD COLUMN     "foldedVersions" INTEGER NOT NULL DEFAULT 0,
ADD COLUMN     "listed" BOOLEAN NOT NULL DEFAULT true,
ADD COLUMN     "streak" INTEGER NOT NULL DEFAULT 0;

-- AlterTable
ALTER TABLE "EventChunk" ADD COLUMN     "firstVersion" INTEGER,
ADD COLUMN     "origins" JSONB;

-- AlterTable
ALTER TABLE "Firing" ADD COLUMN     "candidateLoss" DOUBLE PRECISION,
ADD COLUMN     "currentLoss" DOUBLE PRECISION,
ADD COLUMN     "silentSince" TIMESTAMPTZ(3);

-- CreateTable
CREATE TABLE "KeptForecast" (
    "id" TEXT NOT NULL,
    "scheduleId" TEXT NOT NULL,
    "jobId" TEXT NOT NULL,
    "method" TEXT NOT NULL,
    "modelVersion" INTEGER,
    "start" DOUBLE PRECISION NOT NULL,
    "end" DOUBLE PRECISION NOT NULL,
    "sequences" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "count" JSONB NOT NULL,
    "baselines" JSONB NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "KeptForecast_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "KeptForecast_jobId_key" ON "KeptForecast"("jobId");

-- CreateIndex
CREATE INDEX "KeptForecast_scheduleId_createdAt_idx" ON "KeptForecast"("scheduleId", "createdAt");

-- CreateIndex
CREATE INDEX "DatasetVersion_datasetId_listed_idx" ON "DatasetVersion"("datasetId", "listed");

-- CreateIndex
CREATE INDEX "Import_status_idx" ON "Import"("status");

-- AddForeignKey
ALTER TABLE "KeptForecast" ADD CONSTRAINT "KeptForecast_scheduleId_fkey" FOREIGN KEY ("scheduleId") REFERENCES "Schedule"("id") ON DELETE CASCADE ON UPDATE CASCADE;
