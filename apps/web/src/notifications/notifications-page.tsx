import { Bell, Check, CheckCheck, Send } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import { mutate } from "../graphql/client";
import { graphql, type ResultOf } from "../graphql/graphql";
import { Loaded } from "../graphql/loaded";
import { PageInfo } from "../graphql/page-info";
import { useData } from "../graphql/use-data";
import { useSession } from "../shell/session";
import { TONES } from "../ui/badge";
import { Button, LinkButton } from "../ui/button";
import { Card, Toolbar } from "../ui/card";
import { Select } from "../ui/field";
import { Moment } from "../ui/moment";
import { Page } from "../ui/page";
import { Pager, usePaging } from "../ui/paging";
import { Segments } from "../ui/segments";
import { Empty } from "../ui/states";
import { toastError } from "../ui/toast";
import { useUrlState } from "../ui/url-state";
import { TOPIC_NAMES, TOPICS, type Topic } from "./topics";

const NotificationsQuery = graphql(
  `
  query Notifications($topic: NotificationTopic, $unread: Boolean, $first: Int!, $after: String) {
    notifications(topic: $topic, unread: $unread, first: $first, after: $after) {
      nodes { id topic title body path read createdAt project { name } }
      pageInfo { ...PageInfo }
      totalCount
    }
  }
`,
  [PageInfo],
);
const MarkRead = graphql(`mutation MarkRead($ids: [ID!]) { markNotificationsRead(ids: $ids) { error { message } } }`);

type Notification = ResultOf<typeof NotificationsQuery>["notifications"]["nodes"][number];

export function NotificationsPage(): ReactNode {
  const { projects } = useSession();
  const project = projects.find(({ id }) => id === localStorage.getItem("project")) ?? projects.at(0);
  const [shown, setShown] = useUrlState("show", "all");
  const [topic, setTopic] = useUrlState("topic");
  const filter = { unread: shown === "unread", topic: TOPIC_NAMES.find((name) => name === topic) };
  const paging = usePaging(filter);
  const result = useData(NotificationsQuery, { ...filter, ...paging.variables }, { pollWhile: () => true });
  const topics = TOPIC_NAMES.map((value) => ({ value, label: TOPICS[value].label }));
  const actions = (
    <>
      {project && (
        <LinkButton icon={Send} href={`/projects/${project.id}/channels`}>
          Webhooks and email
        </LinkButton>
      )}
      <Button icon={CheckCheck} onClick={() => mutate(MarkRead, {})}>
        Mark all as read
      </Button>
    </>
  );
  return (
    <Page title="Notifications" description="Alarms, failures, promotions and finished runs." actions={actions}>
      <Toolbar>
        <Segments label="Show" choices={{ all: "All", unread: "Unread" }} value={shown} onChange={setShown} />
        <Select
          compact
          label="Topic"
          value={topic}
          choices={[{ value: "", label: "Every topic" }, ...topics]}
          onChange={({ target }) => setTopic(target.value)}
        />
      </Toolbar>
      <Card flush>
        <Loaded result={result}>
          {({ notifications }) => (
            <>
              {notifications.nodes.length === 0 && <Empty icon={Bell} title="Nothing to report" />}
              <ol className="divide-y">
                {notifications.nodes.map((notification) => (
                  <Entry key={notification.id} {...notification} />
                ))}
              </ol>
              <Pager paging={paging} connection={notifications} />
            </>
          )}
        </Loaded>
      </Card>
    </Page>
  );
}

function Entry({ id, topic, title, body, path, read, createdAt, project }: Notification) {
  const { icon: Icon, tone } = TOPICS[topic as Topic];
  const markRead = () => mutate(MarkRead, { ids: [id] });
  return (
    <li className="flex items-start gap-3 px-4 py-3">
      <span className={`rounded-md p-1.5 ${TONES[read ? "neutral" : tone]}`}>
        <Icon />
      </span>
      <div className="min-w-0 flex-1">
        <Link
          href={path ?? "/"}
          className={`link ${read ? "font-normal" : "font-semibold"}`}
          onClick={() => read || markRead().catch(toastError)}
        >
          {title}
        </Link>
        {body && <p className="line-clamp-4 max-w-3xl whitespace-pre-line text-muted">{body}</p>}
        <p className="mt-0.5 text-muted text-xs">
          {project.name} · <Moment at={createdAt} />
        </p>
      </div>
      {!read && <Button variant="quiet" icon={Check} label={`Mark as read: ${title}`} onClick={markRead} />}
    </li>
  );
}
