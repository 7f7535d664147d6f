import { type ChannelKind, checkText, FieldError, type NotificationTopic } from "@aftershock/store";
import type { ArgBuilder, ArgumentRef } from "@pothos/core";
import { z } from "zod";
import type { Types } from "../graphql/builder";
import { LIMITS } from "../limits";
import { TopicType } from "./notification";
import { literalAddress, mayConnect, refusalOf } from "./sending/address-rule";
import { mayMail, NO_MAIL_SERVER, type SendingSettings } from "./sending/settings";

const LONGEST_URL = 2000;
const LONGEST_ADDRESS = 254;

interface ChannelSettings {
  name: string;
  url: string;
  recipients: string[];
  topics: NotificationTopic[];
}

type Given = { [Name in keyof ChannelSettings]?: ChannelSettings[Name] | null };

export function channelArgs(arg: ArgBuilder<Types>): { [Name in keyof Given]-?: ArgumentRef<Types, Given[Name]> } {
  return {
    name: arg.string({ description: "What people call it." }),
    url: arg.string({ description: "Where a webhook is posted." }),
    recipients: arg.stringList({ description: "All the addresses that email goes to." }),
    topics: arg({ type: [TopicType], description: "What it sends. A new channel sends everything by default." }),
  };
}

/** Those that were given, checked. */
export function checkChannel(kind: ChannelKind, given: Given, sending: SendingSettings): Partial<ChannelSettings> {
  const { name, url, recipients, topics } = given;
  if (kind === "EMAIL" && url) throw new FieldError("url", "An email channel takes recipients, and no URL.");
  if (kind !== "EMAIL" && recipients?.length) throw new FieldError("recipients", "A webhook takes a URL alone.");
  if (topics && (topics.length === 0 || topics.includes("TEST"))) {
    throw new FieldError("topics", "Choose at least one of the topics ALARM, FAILURE, PROMOTION and FINISHED.");
  }
  return {
    ...(typeof name === "string" && { name: checkText("name", name) }),
    ...(kind !== "EMAIL" && typeof url === "string" && { url: checkUrl(url, sending) }),
    ...(kind === "EMAIL" && recipients && { recipients: checkRecipients(recipients, sending) }),
    ...(topics && { topics: [...new Set(topics)] }),
  };
}

/** Refuses early what can never be sent. What a name resolves to is checked at each attempt. */
function checkUrl(text: string, { allowedRanges }: SendingSettings): string {
  const url = text.length <= LONGEST_URL && URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !["http:", "https:"].includes(url.protocol)) {
    throw new FieldError("url", `Give an http or https address of at most ${LONGEST_URL} characters.`);
  }
  const isLocalhost = /(^|\.)localhost\.?$/.test(url.hostname);
  const literal = literalAddress(url);
  const known = literal ? [literal] : isLocalhost ? ["127.0.0.1", "::1"] : undefined;
  if (known && !known.some((address) => mayConnect(address, allowedRanges))) {
    throw new FieldError("url", refusalOf(url));
  }
  return url.href;
}

function checkRecipients(given: string[], { mail }: SendingSettings): string[] {
  if (!mail) throw new FieldError("recipients", NO_MAIL_SERVER);
  const recipients = [...new Set(given.map((address) => address.trim().toLowerCase()))];
  if (recipients.length < 1 || recipients.length > LIMITS.recipients) {
    throw new FieldError("recipients", `Give from 1 to ${LIMITS.recipients} email addresses.`);
  }
  for (const address of recipients) {
    if (address.length > LONGEST_ADDRESS || !z.regexes.html5Email.test(address)) {
      throw new FieldError("recipients", `Write ${JSON.stringify(address.slice(0, 80))} as name@example.org.`);
    }
    if (!mayMail(address, mail)) {
      throw new FieldError("recipients", `This server sends mail only to addresses at ${mail.domains.join(", ")}.`);
    }
  }
  return recipients;
}
