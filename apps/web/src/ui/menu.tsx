import { type ReactNode, useEffect, useRef, useState } from "react";
import { Button, type ButtonLook } from "./button";

/** An entry runs an action, or leads to a file. */
export type MenuItem = { label: string } & ({ onSelect: () => void } | { href: string });

const ITEM = "block w-full whitespace-nowrap rounded px-2.5 py-1.5 text-left hover:bg-sunken";

/** A button that unfolds a short list of actions. */
export function Menu({ button, items }: { button: ButtonLook; items: MenuItem[] }): ReactNode {
  const [side, setSide] = useState<"left-0" | "right-0">();
  const root = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!side) return;
    const listening = new AbortController();
    const { signal } = listening;
    const closeIfOutside = (event: Event) => root.current?.contains(event.target as Node) || setSide(undefined);
    document.addEventListener("pointerdown", closeIfOutside, { signal });
    document.addEventListener("focusin", closeIfOutside, { signal });
    document.addEventListener("keydown", (event) => event.key === "Escape" && setSide(undefined), { signal });
    return () => listening.abort();
  }, [side]);
  function toggle() {
    const nearLeft = (root.current?.getBoundingClientRect().left ?? 0) < window.innerWidth / 2;
    setSide(side ? undefined : nearLeft ? "left-0" : "right-0");
  }
  return (
    <div ref={root} className="relative flex print:hidden">
      <Button {...button} aria-expanded={Boolean(side)} onClick={toggle} />
      {side && (
        <div className={`absolute top-9 z-20 min-w-36 rounded-lg border bg-surface p-1 shadow-lg ${side}`}>
          {items.map((item) =>
            "href" in item ? (
              <a key={item.label} href={item.href} download className={ITEM} onClick={toggle}>
                {item.label}
              </a>
            ) : (
              <button
                key={item.label}
                type="button"
                className={ITEM}
                onClick={() => {
                  toggle();
                  item.onSelect();
                }}
              >
                {item.label}
              </button>
            ),
          )}
        </div>
      )}
    </div>
  );
}
