import { setMaxListeners } from "node:events";
import { announceChange, DELIVERIES_CHANGED, type PrismaClient } from "@aftershock/store";
import type { Services } from "../../services";
import { ATTEMPT_SECONDS, type Claim, claimDelivery, settleDelivery } from "./delivery-queue";
import { sendEmail } from "./email";
import { emailContent, slackPayload, webhookPayload } from "./messages";
import type { Network } from "./network";
import type { Outcome } from "./outcome";
import { NO_MAIL_SERVER } from "./settings";
import { sendWebhook } from "./webhook";

const MOST_AT_ONCE = 32;
/** New deliveries are announced. Retries, and the deliveries of a process that died, are found by looking. */
const LOOK_EVERY_MS = 2000;

/** Sends the deliveries that are due. Any number of processes may run one. */
export class Sender {
  private readonly attempts = new Set<Promise<void>>();
  private readonly stopping = new AbortController();
  private readonly timer = setInterval(() => this.wake(), LOOK_EVERY_MS).unref();
  private readonly stopListening: () => void;
  private looking?: Promise<void>;
  private isWoken = false;

  constructor(
    private readonly services: Pick<Services, "store" | "changes" | "logger" | "sending">,
    private readonly options: { baseUrl: string; network: Network },
  ) {
    setMaxListeners(MOST_AT_ONCE, this.stopping.signal);
    this.stopListening = services.changes.listen(DELIVERIES_CHANGED, () => this.wake());
    this.wake();
  }

  /** Attempts under way are broken off, and made again later. */
  async close(): Promise<void> {
    this.stopping.abort();
    this.stopListening();
    clearInterval(this.timer);
    await this.looking;
    await Promise.all(this.attempts);
  }

  private wake(): void {
    this.isWoken = true;
    if (this.stopping.signal.aborted) return;
    this.looking ??= this.takeDue()
      .catch((err) => this.services.logger.warn({ err }, "Deliveries could not be read"))
      .finally(() => {
        this.looking = undefined;
        if (this.isWoken) this.wake();
      });
  }

  private async takeDue(): Promise<void> {
    this.isWoken = false;
    while (this.attempts.size < MOST_AT_ONCE && !this.stopping.signal.aborted) {
      // The time runs from before the claim, so that it is up before the claim lapses, whatever stalls between them.
      const deadline = Date.now() + ATTEMPT_SECONDS * 1000;
      const claim = await claimDelivery(this.services.store.db);
      if (!claim) return;
      const attempt = this.attempt(claim, deadline)
        .catch((err) => this.services.logger.warn({ err, deliveryId: claim.id }, "A delivery could not be recorded"))
        .finally(() => {
          this.attempts.delete(attempt);
          this.wake();
        });
      this.attempts.add(attempt);
    }
  }

  private async attempt(claim: Claim, deadline: number): Promise<void> {
    const { logger } = this.services;
    const { db } = this.services.store;
    const delivery = await readDelivery(db, claim.id);
    if (!delivery || Date.now() >= deadline) return;
    const ending = new AbortController();
    const timer = setTimeout(
      () => ending.abort(`No answer came in ${ATTEMPT_SECONDS} seconds.`),
      deadline - Date.now(),
    );
    const stop = () => ending.abort("The server stopped during the attempt.");
    if (this.stopping.signal.aborted) stop();
    this.stopping.signal.addEventListener("abort", stop);
    const outcome = await this.send(delivery, ending.signal).catch(
      (error): Outcome => ({ result: "failed", message: ending.signal.reason ?? describeFailure(error) }),
    );
    clearTimeout(timer);
    this.stopping.signal.removeEventListener("abort", stop);
    await settleDelivery(db, claim, outcome, delivery.notification.topic !== "TEST");
    await announceChange(db, delivery.id);
    logger.info({ deliveryId: claim.id, attempt: claim.attempts, result: outcome.result }, "delivery attempted");
  }

  private async send({ id, channel, notification, accepted }: FullDelivery, signal: AbortSignal): Promise<Outcome> {
    const { network, baseUrl } = this.options;
    const { allowedRanges, mail } = this.services.sending;
    const message = { ...notification, url: baseUrl + (notification.path ?? "") };
    if (channel.url && channel.secret) {
      const payload = channel.kind === "SLACK" ? slackPayload(message) : webhookPayload(message);
      return sendWebhook({ id, url: channel.url, secret: channel.secret, payload }, { allowedRanges, network, signal });
    }
    if (!mail) return { result: "failed", message: NO_MAIL_SERVER };
    const recipients = channel.recipients.filter((address) => !accepted.includes(address));
    if (recipients.length === 0) return { result: "delivered", message: "Every recipient has it." };
    return sendEmail({ id, recipients, ...emailContent(message) }, mail, signal);
  }
}

type FullDelivery = NonNullable<Awaited<ReturnType<typeof readDelivery>>>;

function readDelivery(db: PrismaClient, id: string) {
  const notification = { include: { project: { select: { id: true, name: true } } } };
  return db.delivery.findUnique({ where: { id }, include: { channel: true, notification } });
}

/** Connecting to several addresses fails with an error that has a code and no message. */
function describeFailure({ message, code }: NodeJS.ErrnoException): string {
  return `It could not be sent: ${message || code}.`;
}
