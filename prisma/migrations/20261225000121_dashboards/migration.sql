-- CreateEnum
CREATE TYPE "PanelKind" AS ENUM ('SUMMARY', 'OBSERVED', 'MARKS', 'MAP', 'ALARMS', 'LEADERBOARD', 'RECORD', 'QUESTION');

-- CreateEnum
CREATE TYPE "PanelWidth" AS ENUM ('THIRD', 'HALF', 'TWO_THIRDS', 'FULL');

-- CreateTable
CREATE TABLE "Dashboard" (
    "id" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "description" TEXT NOT NULL DEFAULT '',
    "staleAfterSeconds" INTEGER,
    "createdById" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Dashboard_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Panel" (
    "id" TEXT NOT NULL,
    "dashboardId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "kind" "PanelKind" NOT NULL,
    "title" TEXT NOT NULL,
    "width" "PanelWidth" NOT NULL,
    "datasetId" TEXT NOT NULL,
    "runId" TEXT,
    "otherRunId" TEXT,
    "namedModelId" TEXT,
    "scheduleId" TEXT,
    "question" TEXT,
    "input" JSONB NOT NULL DEFAULT '{}',
    "show" TEXT[] DEFAULT ARRAY[]::TEXT[],

    CONSTRAINT "Panel_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "PanelResult" (
    "panelId" TEXT NOT NULL,
    "part" TEXT NOT NULL,
    "value" JSON,
    "valueKey" TEXT,
    "stamp" TEXT,
    "refreshedAt" TIMESTAMPTZ(3),
    "error" TEXT,
    "longestPauseSeconds" DOUBLE PRECISION,
    "behindSince" TIMESTAMPTZ(3),
    "notBefore" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "token" TEXT,

    CONSTRAINT "PanelResult_pkey" PRIMARY KEY ("panelId","part")
);

-- CreateIndex
CREATE INDEX "Dashboard_projectId_id_idx" ON "Dashboard"("projectId", "id");

-- CreateIndex
CREATE INDEX "Panel_dashboardId_position_idx" ON "Panel"("dashboardId", "position");

-- CreateIndex
CREATE INDEX "Panel_datasetId_idx" ON "Panel"("datasetId");

-- CreateIndex
CREATE INDEX "Panel_runId_idx" ON "Panel"("runId");

-- CreateIndex
CREATE INDEX "Panel_otherRunId_idx" ON "Panel"("otherRunId");

-- AddForeignKey
ALTER TABLE "Dashboard" ADD CONSTRAINT "Dashboard_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Panel" ADD CONSTRAINT "Panel_dashboardId_fkey" FOREIGN KEY ("dashboardId") REFERENCES "Dashboard"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Panel" ADD CONSTRAINT "Panel_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Panel" ADD CONSTRAINT "Panel_runId_fkey" FOREIGN KEY ("runId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Panel" ADD CONSTRAINT "Panel_otherRunId_fkey" FOREIGN KEY ("otherRunId") REFERENCES "Run"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Panel" ADD CONSTRAINT "Panel_namedModelId_fkey" FOREIGN KEY ("namedModelId") REFERENCES "NamedModel"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Panel" ADD CONSTRAINT "Panel_scheduleId_fkey" FOREIGN KEY ("scheduleId") REFERENCES "Schedule"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "PanelResult" ADD CONSTRAINT "PanelResult_panelId_fkey" FOREIGN KEY ("panelId") REFERENCES "Panel"("id") ON DELETE CASCADE ON UPDATE CASCADE;
