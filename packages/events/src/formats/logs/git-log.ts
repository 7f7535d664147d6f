import type { Table } from "../../table/table";
import { lineTable, type TextFile } from "../lines";

const HEADER = ["commit", "time", "author", "email", "committed", "subject"];
/** With --graph, lines are led by the drawing of the branches. A message is indented, so it cannot pass for these. */
const COMMIT = /^(?:[|\\/ ]{0,200}\*[-.|\\/ ]{1,200})?commit ([\da-f]{7,64})\b/;
const FIELD = /^(?:[|\\/ ]{1,200})?(Author|AuthorDate|Date|CommitDate): +(.*)/;
/** As --format=raw gives them. */
const RAW_FIELD = /^(author|committer) (.*>) (\d+ [+-]\d{4})$/;

interface Commit {
  id: string;
  line: number;
  fields: Record<string, string | undefined>;
  subject?: string;
}

/** What `git log` prints. An event is at its author's date, which is the one that git shows. */
export function openGitLog(file: TextFile): Table | undefined {
  const { head } = file;
  if (!COMMIT.test(head[0] ?? "") || !head.slice(1, 10).some((line) => FIELD.test(line) || RAW_FIELD.test(line))) {
    return undefined;
  }
  const defaults = { time: "time", mark: "none", eventId: "commit" };
  return lineTable(file, { format: "Git log", header: HEADER, defaults }, (emit) => {
    let commit: Commit | undefined;
    const end = (): void => {
      if (!commit) return;
      const { id, line, fields, subject } = commit;
      const date = fields.Date ?? fields.AuthorDate;
      const [author, email] = (fields.Author ?? "").split(/ ?[<>]/);
      const row = [id, dateText(date), author, email, dateText(fields.CommitDate), subject];
      emit(date === undefined ? "the commit has no date" : row, line);
    };
    return {
      line(whole, number) {
        const line = whole.slice(0, 1000);
        const id = COMMIT.exec(line)?.[1];
        if (id) {
          end();
          commit = { id, line: number, fields: {} };
        } else if (commit && commit.subject === undefined) readField(commit, line);
      },
      end,
    };
  });
}

function readField(commit: Commit, line: string): void {
  const { fields } = commit;
  const field = FIELD.exec(line);
  const [, role, person, date] = RAW_FIELD.exec(line) ?? [];
  if (field) fields[field[1]] ??= field[2].trim();
  else if (role === "author") Object.assign(fields, { Author: person, Date: date });
  else if (role) fields.CommitDate = date;
  else if ((fields.Date ?? fields.AuthorDate) && !/^[|\\/ ]*Commit: /.test(line)) {
    commit.subject = /^[|\\/ ]* {4}([^|\\/ ].*)/.exec(line)?.[1];
  }
}

/** --date=raw and --date=unix give seconds since 1970. */
function dateText(date: string | undefined): string | undefined {
  const seconds = /^(\d{1,11})(?: [+-]\d{4})?$/.exec(date ?? "")?.[1];
  return seconds ? new Date(1000 * Number(seconds)).toISOString() : date;
}
