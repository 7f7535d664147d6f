-- AlterTable
ALTER TABLE "Run" ADD COLUMN     "closingMarks" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "detectEnds" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "ends" BOOLEAN NOT NULL DEFAULT false;

-- Runs that were told different closing marks are different setups. Other runs keep their keys.
CREATE FUNCTION add_closing_marks_to_setup_key() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  NEW."setupKey" := left(encode(sha256(convert_to(
    jsonb_build_array(NEW."setupKey", NEW."closingMarks")::text, 'UTF8')), 'hex'), 24);
  RETURN NEW;
END
$$;

-- Triggers fire in the order of their names, so this follows set_setup_key.
CREATE TRIGGER set_setup_key_with_closing_marks
  BEFORE INSERT OR UPDATE OF "datasetVersionId", model, objective, split, "initialRunId", options, holdout ON "Run"
  FOR EACH ROW WHEN (cardinality(NEW."closingMarks") > 0) EXECUTE FUNCTION add_closing_marks_to_setup_key();
