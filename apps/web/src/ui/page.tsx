import { ChevronRight } from "lucide-react";
import Head from "next/head";
import Link from "next/link";
import { useRouter } from "next/router";
import type { ReactNode } from "react";
import { useShownProject } from "../shell/shown-project";
import { ZoneProvider, ZoneSwitch } from "../zones/zone";

export interface PageLink {
  label: string;
  href: string;
}

export interface PageProps {
  title: string;
  /** The project that the page belongs to. It leads the breadcrumbs, and the navigation follows it. */
  project?: { id: string; name: string } | null;
  /** The pages between the project and this one. */
  crumbs?: PageLink[];
  badge?: ReactNode;
  description?: ReactNode;
  actions?: ReactNode;
  tabs?: PageLink[];
  /** The zone of the data whose dates the page shows. The page names it, and offers UTC in its place. */
  zone?: string | null;
  children: ReactNode;
}

/** On a phone the tabs scroll, and the current one may lie beyond the edge. */
function revealTab(tab: HTMLAnchorElement | null): void {
  tab?.parentElement?.scrollTo({ left: tab.offsetLeft - tab.parentElement.clientWidth / 2 });
}

/** The frame of every page: breadcrumbs, a title, actions, tabs, and a stack of cards. */
export function Page({
  title,
  project,
  crumbs = [],
  badge,
  description,
  actions,
  tabs,
  zone,
  children,
}: PageProps): ReactNode {
  const path = useRouter().asPath.replace(/[?#].*/, "");
  useShownProject(project?.id);
  const home = project ? [{ label: project.name, href: `/projects/${project.id}` }] : [];
  const trail = [...home, ...crumbs].filter(({ href }) => href !== path);
  return (
    <ZoneProvider zone={zone}>
      <Head>
        <title>{`${title} · Aftershock`}</title>
      </Head>
      <header className="mb-5">
        {trail.length > 0 && (
          <nav aria-label="Breadcrumbs" className="mb-1 flex items-center gap-1 text-muted">
            {trail.map(({ label, href }) => (
              <Link key={href} href={href} className="flex min-w-0 items-center gap-1 py-0.5 hover:text-ink">
                <span className="max-w-64 truncate">{label}</span>
                <ChevronRight className="size-3" />
              </Link>
            ))}
          </nav>
        )}
        <div className="flex flex-wrap items-start justify-between gap-x-6 gap-y-3">
          <div className="min-w-0 flex-[1_1_18rem]">
            <div className="flex min-h-8 flex-wrap items-center gap-x-2.5">
              <h1 className="min-w-0 font-semibold text-[1.375rem] leading-8 tracking-tight">{title}</h1>
              {badge}
            </div>
            {description && <div className="mt-1 max-w-3xl whitespace-pre-line text-muted">{description}</div>}
          </div>
          {actions && <div className="flex flex-wrap gap-2 print:hidden">{actions}</div>}
        </div>
        {tabs && (
          <nav
            aria-label="Sections"
            className="mt-3 flex gap-5 overflow-x-auto shadow-[inset_0_-1px_var(--line)] print:hidden"
          >
            {tabs.map(({ label, href }) => (
              <Link
                key={href}
                href={href}
                ref={href === path ? revealTab : undefined}
                aria-current={href.replace(/\?.*/, "") === path ? "page" : undefined}
                className="whitespace-nowrap border-transparent border-b-2 py-2 font-medium text-muted -outline-offset-2 hover:text-ink aria-[current]:border-accent aria-[current]:text-ink"
              >
                {label}
              </Link>
            ))}
          </nav>
        )}
      </header>
      {zone && (
        <div className="-mt-3 mb-2 flex justify-end">
          <ZoneSwitch zone={zone} />
        </div>
      )}
      <div className="flex flex-col gap-4">{children}</div>
    </ZoneProvider>
  );
}
