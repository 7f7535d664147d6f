import { Share2 } from "lucide-react";
import { useRouter } from "next/router";
import type { ReactNode } from "react";
import { useSession } from "../shell/session";
import { InviteButton } from "../teams/invite-button";
import { CodeBlock } from "../ui/code-block";
import { DialogButton } from "../ui/dialog";

/** Offers the address of what is on screen, and an invitation for someone who is not yet in the team that can see it. */
export function SharePageButton({ teamId }: { teamId: string }): ReactNode {
  const page = useRouter().asPath;
  const team = useSession().teams.find(({ id }) => id === teamId);
  const isOwner = team?.viewerRole === "OWNER";
  return (
    <DialogButton
      title="Share this page"
      description={`Everyone in ${team?.name ?? "the team"} can open this address.`}
      button={{ icon: Share2, label: "Share this page" }}
    >
      {() => (
        <>
          <CodeBlock label="Address">{location.origin + page}</CodeBlock>
          <div className="flex items-center justify-between gap-4">
            <p className="text-muted">
              {isOwner
                ? "For anyone else, make an invitation that leads here."
                : "Anyone else needs an invitation from an owner of the team."}
            </p>
            {isOwner && <InviteButton teamId={teamId} page={page} />}
          </div>
        </>
      )}
    </DialogButton>
  );
}
