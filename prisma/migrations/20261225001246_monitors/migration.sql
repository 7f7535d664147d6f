-- CreateEnum
CREATE TYPE "MonitorState" AS ENUM ('LEARNING', 'WATCHING', 'ALARMED', 'FAILED');

-- CreateTable
CREATE TABLE "Monitor" (
    "id" TEXT NOT NULL,
    "projectId" TEXT NOT NULL,
    "datasetId" TEXT NOT NULL,
    "createdById" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "name" TEXT NOT NULL,
    "falseAlarmsPerYear" DOUBLE PRECISION NOT NULL DEFAULT 1,
    "delaySeconds" INTEGER NOT NULL DEFAULT 30,
    "from" DOUBLE PRECISION NOT NULL,
    "paused" BOOLEAN NOT NULL DEFAULT false,
    "state" "MonitorState" NOT NULL DEFAULT 'LEARNING',
    "message" TEXT,
    "progress" JSONB,
    "outlook" JSONB,
    "revision" INTEGER NOT NULL DEFAULT 1,
    "checkedAt" TIMESTAMPTZ(3),
    "heldBy" TEXT,
    "heldUntil" TIMESTAMPTZ(3),

    CONSTRAINT "Monitor_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Alarm" (
    "id" TEXT NOT NULL,
    "monitorId" TEXT NOT NULL,
    "episode" INTEGER NOT NULL,
    "kind" TEXT NOT NULL,
    "time" JSONB NOT NULL,
    "since" JSONB NOT NULL,
    "until" JSONB,
    "settled" BOOLEAN NOT NULL DEFAULT false,
    "mark" TEXT,
    "observed" INTEGER NOT NULL,
    "expected" DOUBLE PRECISION NOT NULL,
    "summary" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "acknowledgedAt" TIMESTAMPTZ(3),
    "acknowledgedById" TEXT,

    CONSTRAINT "Alarm_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "Monitor_projectId_id_idx" ON "Monitor"("projectId", "id");

-- CreateIndex
CREATE INDEX "Monitor_datasetId_idx" ON "Monitor"("datasetId");

-- CreateIndex
CREATE INDEX "Alarm_monitorId_id_idx" ON "Alarm"("monitorId", "id");

-- CreateIndex
CREATE UNIQUE INDEX "Alarm_monitorId_episode_key" ON "Alarm"("monitorId", "episode");

-- AddForeignKey
ALTER TABLE "Monitor" ADD CONSTRAINT "Monitor_projectId_fkey" FOREIGN KEY ("projectId") REFERENCES "Project"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Monitor" ADD CONSTRAINT "Monitor_datasetId_fkey" FOREIGN KEY ("datasetId") REFERENCES "Dataset"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "Alarm" ADD CONSTRAINT "Alarm_monitorId_fkey" FOREIGN KEY ("monitorId") REFERENCES "Monitor"("id") ON DELETE CASCADE ON UPDATE CASCADE;
