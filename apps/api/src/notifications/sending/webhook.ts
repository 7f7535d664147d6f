import { randomBytes } from "node:crypto";
import { PRODUCT_VERSION } from "@aftershock/base/installation";
import { Webhook } from "standardwebhooks";
import { type AllowedRanges, literalAddress, mayConnect, refusalOf } from "./address-rule";
import type { Network } from "./network";
import { type Outcome, untilAborted } from "./outcome";

const MOST_REDIRECTS = 3;
/** The redirects that keep the method and the body. */
const FOLLOWED = [307, 308];
const GONE = 410;

export interface WebhookMessage {
  /** The same at every attempt, so that a receiver can drop repeats. */
  id: string;
  url: string;
  secret: string;
  payload: unknown;
}

export function newSigningSecret(): string {
  return `whsec_${randomBytes(32).toString("base64")}`;
}

/** Posts a message that is signed as Standard Webhooks prescribes. The address rule holds at every hop. */
export async function sendWebhook(
  message: WebhookMessage,
  { allowedRanges, network, signal }: { allowedRanges: AllowedRanges; network: Network; signal: AbortSignal },
): Promise<Outcome> {
  const body = JSON.stringify(message.payload);
  const headers = signedHeaders(message, body);
  let url = new URL(message.url);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const literal = literalAddress(url);
    const found = literal ? [literal] : await untilAborted(network.resolve(url.hostname), signal);
    const addresses = found.filter((address) => mayConnect(address, allowedRanges));
    if (addresses.length === 0) {
      return { result: "refused", message: `${redirects > 0 ? "A redirect was refused: " : ""}${refusalOf(url)}` };
    }
    const answer = await network.post({ url, addresses, headers, body, signal });
    if (!FOLLOWED.includes(answer.status)) return outcomeOf(answer.status, answer.headers["retry-after"]);
    const next = redirectTarget(url, answer.headers.location);
    if (!next) {
      const refusal = "A redirect was refused: it must lead to a web address, and not from https to http.";
      return { result: "refused", responseCode: answer.status, message: refusal };
    }
    url = next;
  }
  return { result: "refused", message: `The receiver redirected more than ${MOST_REDIRECTS} times.` };
}

function signedHeaders({ id, secret }: WebhookMessage, body: string): Record<string, string> {
  const now = new Date();
  return {
    "content-type": "application/json",
    "user-agent": `Aftershock/${PRODUCT_VERSION}`,
    "webhook-id": id,
    "webhook-timestamp": String(Math.floor(now.getTime() / 1000)),
    "webhook-signature": new Webhook(secret).sign(id, now, body),
  };
}

function redirectTarget(from: URL, location: string | undefined): URL | undefined {
  if (!location || !URL.canParse(location, from.href)) return undefined;
  const target = new URL(location, from);
  return ["https:", from.protocol].includes(target.protocol) ? target : undefined;
}

function outcomeOf(responseCode: number, retryAfter = ""): Outcome {
  const message = `The receiver answered ${responseCode}.`;
  if (responseCode >= 200 && responseCode < 300) return { result: "delivered", responseCode, message };
  if (responseCode >= 300 && responseCode < 400) {
    const advice = "Only the redirects 307 and 308 are followed. Give the channel the address that it leads to.";
    return { result: "refused", responseCode, message: `${message} ${advice}` };
  }
  const asked = /^\d+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - Date.now()) / 1000;
  return { result: responseCode === GONE ? "refused" : "failed", responseCode, message, retryAfterSeconds: asked || 0 };
}
