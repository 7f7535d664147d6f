import { parseSettingValue } from "@aftershock/base";
import { QUESTIONS } from "@aftershock/questions/catalogue";
import { itemOf, type Member, membersOf } from "@aftershock/questions/fields";
import { toLabel } from "@aftershock/report";
import type { ReactNode } from "react";
import { Disclosure, FieldGrid, Input, Select } from "../ui/field";
import type { FormValues } from "../ui/form";
import type { Panel } from "./use-dashboard";

type Values = Record<string, unknown>;

export interface Asked {
  kind: Panel["kind"];
  question?: string | null;
}

const BY_PERIOD: Panel["kind"][] = ["SUMMARY", "OBSERVED", "MARKS", "MAP"];
const PERIODS = [{ value: "", label: "What suits the data" }, "hour", "day", "week", "month"];

/** A panel shows a fit that has been made, so it takes none of a fit's input. */
function membersAsked({ question: name }: Asked): [string, Member][] {
  const question = QUESTIONS.find((known) => known.name === name && name !== "fit");
  return question ? membersOf(question.input) : [];
}

/** A field for each member of a panel's input. Read them with `readInput`. */
export function InputFields({ asked, input = {} }: { asked: Asked; input?: Values }): ReactNode {
  if (BY_PERIOD.includes(asked.kind)) {
    return <Select label="Count by" name="input.by" choices={PERIODS} defaultValue={String(input.by ?? "")} />;
  }
  if (asked.kind === "LEADERBOARD") {
    const metric = String(input.metric ?? "");
    return <Input label="Metric" name="input.metric" placeholder="logLikelihood" defaultValue={metric} />;
  }
  const members = membersAsked(asked);
  const isProminent = ([name, { isOptional }]: [string, Member]) => !isOptional || name === "horizon" || name in input;
  const fields = (chosen: typeof members) => (
    <FieldGrid>
      {chosen.map(([name, member]) => (
        <MemberField key={`${asked.question} ${name}`} name={name} member={member} value={input[name]} />
      ))}
    </FieldGrid>
  );
  const others = members.filter((member) => !isProminent(member));
  return (
    <>
      {members.some(isProminent) && fields(members.filter(isProminent))}
      {others.length > 0 && <Disclosure title="More of its input">{fields(others)}</Disclosure>}
    </>
  );
}

function MemberField({ name, member, value }: { name: string; member: Member; value: unknown }) {
  const { description, isOptional, notes } = member;
  const written = value === undefined ? "" : typeof value === "string" ? value : JSON.stringify(value);
  const field = { label: toLabel(name), name: `input.${name}`, hint: description, defaultValue: written };
  const choices = member.schema.type === "boolean" ? ["true", "false"] : notes.meanings && Object.keys(notes.meanings);
  if (!choices) return <Input {...field} required={!isOptional} />;
  return <Select {...field} choices={[...(isOptional ? [{ value: "", label: "By default" }] : []), ...choices]} />;
}

export function readInput(values: FormValues, asked: Asked): Values {
  const members = new Map(membersAsked(asked));
  const names = asked.kind === "QUESTION" ? [...members.keys()] : ["by", "metric"];
  return Object.fromEntries(
    names.flatMap((name) => {
      const text = values.optional(`input.${name}`);
      return text === undefined ? [] : [[name, parseMember(text, members.get(name))]];
    }),
  );
}

/** A list may be written as JSON or with commas. */
function parseMember(text: string, member: Member | undefined): unknown {
  if (!member) return text;
  const item = itemOf(member);
  const parse = (one: string) => (item.schema.type === "string" ? one.trim() : parseSettingValue(one.trim()));
  if (item === member) return parse(text);
  return text.startsWith("[") ? parseSettingValue(text) : text.split(",").map(parse);
}
