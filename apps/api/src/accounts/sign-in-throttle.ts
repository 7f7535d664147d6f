import { ApiError } from "../graphql/errors";
import { LIMITS } from "../limits";

const WINDOW_MS = LIMITS.signInMinutes * 60_000;

/** Counts failed password attempts for each account and each network address, within this process. */
export class SignInThrottle {
  /** In order of `until`, as every window is equally long. */
  private readonly windows = new Map<string, { attempts: number; until: number }>();

  /** Runs `verify` unless a limit has been reached. An attempt counts from its start, so sending many at once gains nothing. */
  async attempt(email: string, address: string | undefined, verify: () => Promise<boolean>): Promise<boolean> {
    for (const [key, { until }] of this.windows) {
      if (until > Date.now()) break;
      this.windows.delete(key);
    }
    const ofAddress = this.windowOf(`address ${address}`, LIMITS.signInsPerAddress);
    const ofAccount = this.windowOf(`account ${email}`, LIMITS.signInsPerAccount);
    ofAddress.attempts++;
    ofAccount.attempts++;
    if (!(await verify())) return false;
    ofAddress.attempts--;
    this.forgive(email);
    return true;
  }

  forgive(email: string): void {
    this.windows.delete(`account ${email}`);
  }

  private windowOf(key: string, limit: number): { attempts: number } {
    const window = this.windows.get(key) ?? { attempts: 0, until: Date.now() + WINDOW_MS };
    this.windows.set(key, window);
    if (window.attempts < limit) return window;
    const minutes = Math.ceil((window.until - Date.now()) / 60_000);
    throw new ApiError("LIMIT_EXCEEDED", `Too many failed attempts. Try again in ${minutes} min.`);
  }
}
