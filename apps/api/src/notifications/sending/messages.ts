// A notification as each kind of channel words it. Names and reasons are users' text, and must stay text in all.
import { escapeMarkup, shortText, visibleText } from "@aftershock/report";
import type { Notification } from "@aftershock/store";

export type Message = Notification & {
  project: { id: string; name: string };
  /** Of the page that shows its subject. */
  url: string;
};

export interface EmailContent {
  subject: string;
  text: string;
  html: string;
}

const LONGEST_SLACK_TEXT = 3000;
const SLACK_ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;" };

export function webhookPayload(message: Message): object {
  const { id, type, topic, title, body, url, subjectId, project, createdAt, data } = message;
  return {
    type,
    timestamp: createdAt.toISOString(),
    data: { id, topic, title, body, url, subjectId, project, details: data },
  };
}

/** For Slack's incoming webhooks. Services that copy them without their blocks show `text`. */
export function slackPayload({ title, body, url, project }: Message): object {
  const plain = (text: string) => ({ type: "plain_text", text: slackText(text), emoji: false });
  const link = { type: "mrkdwn", text: `<${url}|Open in Aftershock>` };
  return {
    text: slackText([title, body, url].filter(Boolean).join("\n")),
    mrkdwn: false,
    unfurl_links: false,
    blocks: [
      { type: "header", text: { ...plain(title), text: slackText(title, 150) } },
      ...(body ? [{ type: "section", text: plain(body) }] : []),
      { type: "context", elements: [plain(project.name), link] },
    ],
  };
}

/** With `<` escaped there can be no link and no mention. A word joiner breaks those that other services read bare. */
function slackText(text: string, longest: number = LONGEST_SLACK_TEXT): string {
  const escaped = visibleText(text)
    .replace(/[&<>]/g, (special) => SLACK_ENTITIES[special])
    .replace(/@(?=channel|here|everyone|all)/gi, "@\u2060");
  if (escaped.length <= longest) return escaped;
  return `${escaped.slice(0, longest - 1).replace(/&\w*$|\p{Surrogate}$/u, "")}…`;
}

export function emailContent({ title, body, url, project }: Message): EmailContent {
  const footer = `A channel of the project "${project.name}" in Aftershock sends this to you.`;
  const html = [
    '<div style="font:15px/1.5 system-ui,sans-serif;max-width:560px">',
    `<h1 style="font-size:18px">${escapeMarkup(title)}</h1>`,
    `<p style="white-space:pre-line">${escapeMarkup(body)}</p>`,
    `<p><a href="${escapeMarkup(url)}">Open in Aftershock</a></p>`,
    `<p style="font-size:12px;color:#5f6268">${escapeMarkup(footer)}</p>`,
    "</div>",
  ];
  return {
    subject: `[${shortText(project.name, 40)}] ${shortText(title, 160)}`,
    text: visibleText([title, body, url, footer].filter(Boolean).join("\n\n")),
    html: html.join("\n"),
  };
}
