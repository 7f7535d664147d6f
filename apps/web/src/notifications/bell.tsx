import { Bell as BellIcon } from "lucide-react";
import Link from "next/link";
import { type ReactNode, useEffect, useState } from "react";
import { graphql } from "../graphql/graphql";
import { useData } from "../graphql/use-data";
import { useStream } from "../graphql/use-stream";

const UnreadQuery = graphql(`query Unread { notifications(unread: true, first: 0) { totalCount } }`);
const UnreadUpdated = graphql(`subscription UnreadUpdated { unreadNotificationsUpdated }`);

const MOST_COUNTED = 99;

/** Leads to the notifications, and counts the unread ones as they come. */
export function Bell(): ReactNode {
  const { data, refresh } = useData(UnreadQuery, {});
  const [unread, setUnread] = useState(0);
  useEffect(() => data && setUnread(data.notifications.totalCount), [data]);
  useStream(
    UnreadUpdated,
    {},
    {
      belongsTo: "shell",
      isPatient: true,
      onData: ({ unreadNotificationsUpdated }) => setUnread(unreadNotificationsUpdated),
      onPoll: refresh,
    },
  );
  const label = unread > 0 ? `Notifications, ${unread} unread` : "Notifications";
  return (
    <Link
      href="/notifications"
      aria-label={label}
      title={label}
      className="relative grid size-8 place-items-center rounded-md text-muted hover:bg-sunken hover:text-ink"
    >
      <BellIcon />
      {unread > 0 && (
        <span className="absolute -top-0.5 left-4 min-w-4 rounded-full bg-accent px-1 text-center font-semibold text-[10px] text-surface tabular-nums leading-4">
          {unread > MOST_COUNTED ? `${MOST_COUNTED}+` : unread}
        </span>
      )}
    </Link>
  );
}
