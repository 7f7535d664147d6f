import { Menu, X } from "lucide-react";
import Link from "next/link";
import Router, { useRouter } from "next/router";
import { type ReactNode, useCallback, useEffect, useState } from "react";
import { Loaded } from "../graphql/loaded";
import { useData } from "../graphql/use-data";
import { Bell } from "../notifications/bell";
import { Button } from "../ui/button";
import { Logo } from "./logo";
import { Navigation } from "./navigation";
import { SessionContext, ViewerQuery, WorkspaceQuery } from "./session";
import { ShowProject } from "./shown-project";

/** What surrounds every page that needs an account. Visitors without one are sent to sign in, and then back. */
export function Shell({ children }: { children: ReactNode }): ReactNode {
  const account = useData(ViewerQuery, {});
  const viewer = account.data?.viewer;
  const workspace = useData(WorkspaceQuery, {}, { pause: !viewer });
  useEffect(() => {
    if (viewer === null)
      void Router.replace({ pathname: "/sign-in", query: Router.asPath === "/" ? {} : { next: Router.asPath } });
  }, [viewer]);
  if (!account.data || !viewer || !workspace.data) {
    if (account.error) return <Loaded result={account}>{() => null}</Loaded>;
    return workspace.error && <Loaded result={workspace}>{() => null}</Loaded>;
  }
  const { teams, projects } = workspace.data;
  return (
    <SessionContext value={{ viewer, server: account.data.server, teams: teams.nodes, projects: projects.nodes }}>
      <Frame>{children}</Frame>
    </SessionContext>
  );
}

function Frame({ children }: { children: ReactNode }) {
  const { asPath, pathname } = useRouter();
  const [openAt, setOpenAt] = useState<string>();
  const open = openAt === asPath;
  if (openAt && !open) setOpenAt(undefined);
  const [projectId, setProjectId] = useState(localStorage.getItem("project"));
  const showProject = useCallback((id: string) => {
    localStorage.setItem("project", id);
    setProjectId(id);
  }, []);
  if (pathname.endsWith("/wall")) return <main>{children}</main>;
  return (
    <>
      <a href="#main" className="fixed -top-20 left-2 z-50 rounded bg-surface px-3 py-2 focus:top-2 print:hidden">
        Skip to the page
      </a>
      <aside
        className={`top-0 z-30 flex flex-col border-b bg-surface lg:fixed lg:h-dvh lg:w-56 lg:border-r lg:border-b-0 print:hidden ${open ? "fixed h-dvh w-full" : "sticky"}`}
      >
        <div className="flex h-13 shrink-0 items-center justify-between px-4">
          <Link href="/">
            <Logo />
          </Link>
          <span className="mr-2 ml-auto lg:-mr-1">
            <Bell />
          </span>
          <span className="-mr-2 lg:hidden">
            <Button
              variant="quiet"
              icon={open ? X : Menu}
              label="Menu"
              aria-expanded={open}
              onClick={() => setOpenAt(open ? undefined : asPath)}
            />
          </span>
        </div>
        <div className={`min-h-0 flex-1 flex-col lg:flex ${open ? "flex" : "hidden"}`}>
          <Navigation projectId={projectId} />
        </div>
      </aside>
      <main id="main" className="lg:pl-56 print:p-0">
        <div className="mx-auto max-w-[90rem] px-3 pt-5 pb-16 sm:px-7 print:p-0">
          <ShowProject value={showProject}>{children}</ShowProject>
        </div>
      </main>
    </>
  );
}
