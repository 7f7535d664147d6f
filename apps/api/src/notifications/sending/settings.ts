import { InputError } from "@aftershock/base";
import { type AllowedRanges, parseAllowedRanges } from "./address-rule";

export interface MailSettings {
  /** `smtp://` or `smtps://`, with any user, password and nodemailer options in it. */
  url: string;
  from: string;
  /** If any are given, mail goes only to addresses of these domains. */
  domains: string[];
}

/** What the operator allows notifications to reach. */
export interface SendingSettings {
  allowedRanges: AllowedRanges;
  mail?: MailSettings;
}

export function sendingFromEnvironment(env: NodeJS.ProcessEnv): SendingSettings {
  const allowedRanges = parseAllowedRanges(env.AFTERSHOCK_WEBHOOK_ALLOW ?? "");
  const { AFTERSHOCK_SMTP_URL: url, AFTERSHOCK_SMTP_FROM: from, AFTERSHOCK_SMTP_DOMAINS: domains = "" } = env;
  if (!url) return { allowedRanges };
  if (!/^smtps?:\/\/[^/]/.test(url) || !URL.canParse(url)) {
    throw new InputError("AFTERSHOCK_SMTP_URL must be such as smtps://user:password@mail.example.org:465.");
  }
  if (!from?.includes("@")) throw new InputError("Email needs the sender's address in AFTERSHOCK_SMTP_FROM.");
  return { allowedRanges, mail: { url, from, domains: domains.toLowerCase().match(/[^\s,]+/g) ?? [] } };
}

export const NO_MAIL_SERVER = "This server sends no email. Its operator can set AFTERSHOCK_SMTP_URL.";

export function mayMail(address: string, { domains }: MailSettings): boolean {
  return domains.length === 0 || domains.includes(address.slice(address.lastIndexOf("@") + 1));
}
