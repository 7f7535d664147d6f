import {
  Activity,
  Box,
  CalendarClock,
  Code,
  Cpu,
  Database,
  Dices,
  FolderOpen,
  Gauge,
  Grid3x3,
  History,
  LayoutDashboard,
  LogOut,
  type LucideIcon,
  Search,
  Send,
  Settings,
  ShieldCheck,
  Siren,
  Users,
} from "lucide-react";
import Link from "next/link";
import Router, { useRouter } from "next/router";
import type { ReactNode } from "react";
import { enter } from "../accounts/entrance";
import { mutate } from "../graphql/client";
import { graphql } from "../graphql/graphql";
import { Button } from "../ui/button";
import { useSession } from "./session";
import { ThemeButton } from "./theme-button";

const SignOut = graphql(`mutation SignOut { signOut { error { message } } }`);

/** A section at /projects/ID/NAME also stands for the pages under /NAME. */
const PROJECT_SECTIONS: [name: string, label: string, icon: LucideIcon][] = [
  ["dashboards", "Dashboards", Gauge],
  ["datasets", "Datasets", Database],
  ["runs", "Runs", Activity],
  ["sweeps", "Sweeps", Grid3x3],
  ["models", "Named models", Box],
  ["schedules", "Schedules", CalendarClock],
  ["channels", "Channels", Send],
  ["monitors", "Monitors", Siren],
  ["simulate", "Simulate", Dices],
  ["activity", "Activity", History],
  ["settings", "Settings", Settings],
];

const ITEM =
  "flex h-8 shrink-0 items-center gap-2.5 rounded-md px-2 font-medium text-muted hover:bg-sunken hover:text-ink aria-[current]:bg-sunken aria-[current]:text-ink aria-[current]:*:text-accent max-lg:h-10";

function Item({
  href,
  icon: Icon,
  current,
  children,
}: {
  href: string;
  icon: LucideIcon;
  current: boolean;
  children: string;
}) {
  return (
    <Link href={href} aria-current={current ? "page" : undefined} className={ITEM}>
      <Icon />
      {children}
    </Link>
  );
}

export function Navigation({ projectId }: { projectId: string | null }): ReactNode {
  const { viewer, teams, projects } = useSession();
  const { pathname } = useRouter();
  const project = projects.find(({ id }) => id === projectId) ?? projects[0];
  const section = pathname.replace("/projects/[id]/", "/").split("/")[1];
  const options = (teamId: string) => projects.filter(({ team }) => team.id === teamId);
  return (
    <>
      <nav aria-label="Main" className="flex flex-1 flex-col gap-px overflow-y-auto px-2 pt-0.5">
        <Item href="/search" icon={Search} current={section === "search"}>
          Search
        </Item>
        <Item href="/" icon={FolderOpen} current={section === ""}>
          Projects
        </Item>
        {project && (
          <>
            <select
              aria-label="Current project"
              value={project.id}
              onChange={(event) => Router.push(`/projects/${event.target.value}`)}
              className="control mt-3 mb-1.5 shrink-0 truncate border-line pl-2 font-semibold"
            >
              {teams
                .filter((team) => options(team.id).length > 0)
                .map((team) => (
                  <optgroup key={team.id} label={team.name}>
                    {options(team.id).map(({ id, name }) => (
                      <option key={id} value={id}>
                        {name}
                      </option>
                    ))}
                  </optgroup>
                ))}
            </select>
            <Item href={`/projects/${project.id}`} icon={LayoutDashboard} current={pathname === "/projects/[id]"}>
              Overview
            </Item>
            {PROJECT_SECTIONS.map(([name, label, icon]) => (
              <Item key={name} href={`/projects/${project.id}/${name}`} icon={icon} current={section === name}>
                {label}
              </Item>
            ))}
          </>
        )}
        <span className="min-h-4 flex-1" />
        <Item href="/teams" icon={Users} current={section === "teams"}>
          Teams
        </Item>
        <Item href="/workers" icon={Cpu} current={section === "workers"}>
          Workers
        </Item>
        {viewer.isAdmin && (
          <Item href="/administration" icon={ShieldCheck} current={section === "administration"}>
            Administration
          </Item>
        )}
        <a href="/graphiql" target="_blank" rel="noopener" className={ITEM}>
          <Code />
          API explorer
        </a>
      </nav>
      <div className="mt-2 flex items-center border-t p-2">
        <Link
          href="/account"
          title="Your account"
          className="flex h-8 min-w-0 flex-1 items-center gap-2 rounded-md px-1 font-medium hover:bg-sunken"
        >
          <span
            aria-hidden
            className="grid size-6 shrink-0 place-items-center rounded-full bg-accent-soft text-accent text-xs"
          >
            {[...viewer.name][0]?.toUpperCase()}
          </span>
          <span className="truncate">{viewer.name}</span>
        </Link>
        <ThemeButton />
        <Button
          variant="quiet"
          icon={LogOut}
          label="Sign out"
          onClick={() => mutate(SignOut, {}, { refresh: false }).then(() => enter("/sign-in"))}
        />
      </div>
    </>
  );
}
