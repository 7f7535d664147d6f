-- AlterEnum
ALTER TYPE "VersionChange" ADD VALUE 'COVARIATES';

-- CreateTable
CREATE TABLE "CovariateTable" (
    "id" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "clock" JSONB NOT NULL,
    "summary" JSONB NOT NULL,
    "bytes" BYTEA NOT NULL,
    "datasetIds" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "createdById" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "CovariateTable_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "CovariateTable_projectId_id_idx" ON "CovariateTable"("projectId", "id");

-- AddForeignKey
ALTER TABLE "CovariateTable" ADD CONSTRAINT "CovariateTable_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;
