import { KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../ui/button";

export interface SingleSignOnProps {
  provider: { name: string; url: string } | null | undefined;
  parameters: { next: string; invitation?: string };
}

/** The way in through the server's OpenID Connect provider, if it has one. */
export function SingleSignOn({ provider, parameters }: SingleSignOnProps): ReactNode {
  if (!provider) return null;
  return (
    <Button icon={KeyRound} onClick={() => location.assign(`${provider.url}?${new URLSearchParams(parameters)}`)}>
      Continue with {provider.name}
    </Button>
  );
}
