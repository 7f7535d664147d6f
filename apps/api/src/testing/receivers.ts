import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";

export interface ReceivedWebhook {
  path: string;
  headers: Record<string, string>;
  body: string;
}

/** A web server and a mail server on loopback, which keep what they are sent. */
export interface Receivers {
  webhookUrl: string;
  smtpUrl: string;
  webhooks: ReceivedWebhook[];
  emails: { recipients: string[]; source: string }[];
  /** Answers each webhook. By default with 204. */
  answer: (webhook: ReceivedWebhook, response: ServerResponse) => void;
  /** The SMTP reply codes with which recipients are turned away. */
  rejections: Map<string, number>;
  close(): Promise<void>;
}

export async function startReceivers(): Promise<Receivers> {
  const web = createServer(async (request, response) => {
    const headers = request.headers as Record<string, string>;
    const webhook = { path: request.url ?? "", headers, body: await text(request) };
    receivers.webhooks.push(webhook);
    receivers.answer(webhook, response);
  }).listen(0, "127.0.0.1");
  const mail = new SMTPServer({
    disabledCommands: ["AUTH", "STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onRcptTo({ address }, _, done) {
      const responseCode = receivers.rejections.get(address);
      done(responseCode ? Object.assign(new Error("Not now"), { responseCode }) : undefined);
    },
    async onData(stream, { envelope }, done) {
      receivers.emails.push({ recipients: envelope.rcptTo.map(({ address }) => address), source: await text(stream) });
      done();
    },
  });
  mail.on("error", () => {}).listen(0, "127.0.0.1");
  await Promise.all([once(web, "listening"), once(mail.server, "listening")]);
  const receivers: Receivers = {
    webhookUrl: `http://127.0.0.1:${(web.address() as AddressInfo).port}`,
    smtpUrl: `smtp://127.0.0.1:${(mail.server.address() as AddressInfo).port}`,
    webhooks: [],
    emails: [],
    answer: (_, response) => response.writeHead(204).end(),
    rejections: new Map(),
    close: () => {
      web.close().closeAllConnections();
      return new Promise((resolve) => mail.close(resolve));
    },
  };
  return receivers;
}
