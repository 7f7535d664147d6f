-- AlterTable
ALTER TABLE "Run" ADD COLUMN     "refit" BOOLEAN NOT NULL DEFAULT false;
