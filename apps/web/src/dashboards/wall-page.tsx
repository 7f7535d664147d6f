import { Minimize } from "lucide-react";
import Head from "next/head";
import { type ReactNode, useEffect, useRef } from "react";
import { LoadedPage } from "../graphql/loaded";
import { ThemeButton } from "../shell/theme-button";
import { LinkButton } from "../ui/button";
import { useParam } from "../ui/url-state";
import { useZone } from "../zones/zone";
import { LiveBadge, StaleNotices } from "./liveness";
import { PanelGrid } from "./panel-grid";
import { type LiveDashboard, sharedZone, useDashboard } from "./use-dashboard";

/** In pixels, before magnifying: the narrowest that the panels are laid out, and the widest. */
const LAYOUT_WIDTH = { least: 1100, most: 2200 };
const REFIT_EVERY_MS = 60_000;

/** A dashboard alone, magnified so that all of it fills the screen. */
export function WallPage(): ReactNode {
  return <LoadedPage result={useDashboard(useParam("id"))}>{(live) => <Wall {...live} />}</LoadedPage>;
}

function Wall(live: LiveDashboard) {
  const { dashboard } = live;
  const dataZone = sharedZone(dashboard);
  const zone = useZone(dataZone);
  const board = useRef<HTMLDivElement>(null);
  useEffect(() => (board.current ? keepFitted(board.current) : undefined), []);
  return (
    <div ref={board} className="flex flex-col gap-3 p-4">
      <Head>
        <title>{`${dashboard.name} · Aftershock`}</title>
      </Head>
      <header className="flex items-center gap-3">
        <h1 className="min-w-0 truncate font-semibold text-2xl tracking-tight">{dashboard.name}</h1>
        <LiveBadge {...live} />
        <p className="ml-auto text-muted max-sm:sr-only">{dataZone && `Times in ${zone}`}</p>
        <ThemeButton />
        <LinkButton variant="quiet" icon={Minimize} label="Leave the wall view" href={`/dashboards/${dashboard.id}`} />
      </header>
      <StaleNotices {...live} />
      <PanelGrid dashboard={dashboard} />
    </div>
  );
}

/**
 * Magnifying narrows the layout, which makes text wrap and the board taller, so the size is found by trying. Between
 * refits it only shrinks, or a sentence that grows and shrinks would make the screen pulse. Returns how to stop.
 */
function keepFitted(board: HTMLElement): () => void {
  let zoom = 1;
  function shrinkFrom(start: number) {
    const { innerWidth, innerHeight } = window;
    const least = innerWidth < LAYOUT_WIDTH.least ? 1 : Math.max(0.7, innerWidth / LAYOUT_WIDTH.most);
    for (zoom = Math.max(least, start); ; zoom = Math.max(least, zoom * 0.98)) {
      board.style.zoom = String(zoom);
      if (zoom === least || board.offsetHeight * zoom <= innerHeight) return;
    }
  }
  const refit = () => shrinkFrom(window.innerWidth / LAYOUT_WIDTH.least);
  const observer = new ResizeObserver(() => requestAnimationFrame(() => shrinkFrom(zoom)));
  const timer = setInterval(refit, REFIT_EVERY_MS);
  refit();
  observer.observe(board);
  window.addEventListener("resize", refit);
  return () => {
    observer.disconnect();
    clearInterval(timer);
    window.removeEventListener("resize", refit);
  };
}
