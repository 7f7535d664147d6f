import { InputError } from "@aftershock/base";

export interface OidcSettings {
  issuer: string;
  clientId: string;
  clientSecret?: string;
  /** What the sign-in page calls the provider. */
  name: string;
  /** Whether anyone whom the provider knows may have an account, as opposed to the invited only. */
  signUp: boolean;
}

export function oidcFromEnvironment(env: NodeJS.ProcessEnv): OidcSettings | undefined {
  const { AFTERSHOCK_OIDC_ISSUER: issuer, AFTERSHOCK_OIDC_CLIENT_ID: clientId } = env;
  if (!issuer && !clientId) return undefined;
  if (!issuer || !clientId || !URL.canParse(issuer)) {
    throw new InputError("Single sign-on needs a URL in AFTERSHOCK_OIDC_ISSUER, and AFTERSHOCK_OIDC_CLIENT_ID.");
  }
  return {
    issuer,
    clientId,
    clientSecret: env.AFTERSHOCK_OIDC_CLIENT_SECRET || undefined,
    name: env.AFTERSHOCK_OIDC_NAME || "single sign-on",
    signUp: env.AFTERSHOCK_OIDC_SIGN_UP === "true",
  };
}
