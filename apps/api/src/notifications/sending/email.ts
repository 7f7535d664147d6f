import { Socket } from "node:net";
import { createTransport } from "nodemailer";
import type { EmailContent } from "./messages";
import { type Outcome, untilAborted } from "./outcome";
import { type MailSettings, mayMail } from "./settings";

/** What nodemailer adds to an error that the mail server answered with. */
type SmtpError = Error & { responseCode?: number; code?: string; rejectedErrors?: SmtpError[] };

export interface Email extends EmailContent {
  /** Makes the Message-ID, which is the same at every attempt. */
  id: string;
  recipients: string[];
}

export async function sendEmail(email: Email, settings: MailSettings, signal: AbortSignal): Promise<Outcome> {
  const { id, recipients, ...content } = email;
  const barred = recipients.find((address) => !mayMail(address, settings));
  if (barred) return { result: "refused", message: `The server's operator allows no mail to ${barred}.` };
  // The socket is made here so that the time limit can end the conversation, even one that has yet to connect.
  const socket = new Socket().on("connect", () => signal.aborted && socket.destroy());
  const transport = createTransport({ url: settings.url, socket, disableFileAccess: true, disableUrlAccess: true });
  try {
    const sending = transport.sendMail({
      ...content,
      from: settings.from,
      to: recipients.map((address) => ({ name: "", address })),
      messageId: `<${id}@aftershock.invalid>`,
      headers: { "Auto-Submitted": "auto-generated" },
    });
    const { accepted, rejectedErrors = [] } = await untilAborted(sending, signal);
    const taken = accepted.map(String);
    if (rejectedErrors.length === 0) {
      return { result: "delivered", responseCode: 250, message: "The mail server accepted it.", accepted: taken };
    }
    const left = recipients.filter((address) => !taken.includes(address));
    return { ...rejection(rejectedErrors, `The mail server did not take it for ${left.join(", ")}`), accepted: taken };
  } catch (thrown) {
    const error = thrown as SmtpError;
    if (!error.responseCode) throw error;
    return rejection(error.rejectedErrors ?? [error], "The mail server did not take it");
  } finally {
    socket.destroy();
  }
}

/** A reply of 500 or more is final, unless it is to the operator's login, which may yet be mended. */
function rejection(errors: SmtpError[], lead: string): Outcome {
  const isFinal = errors.every(({ responseCode = 0, code }) => responseCode >= 500 && code !== "EAUTH");
  const [{ responseCode, message }] = errors;
  return { result: isFinal ? "refused" : "failed", responseCode, message: `${lead}. ${message}` };
}
