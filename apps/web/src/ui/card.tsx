import { createContext, type ReactNode, useContext } from "react";

export interface CardProps {
  title?: string;
  description?: ReactNode;
  actions?: ReactNode;
  /** Lets a table or a list run to the card's edges. */
  flush?: boolean;
  children?: ReactNode;
}

/** Inside something that has a frame of its own, such as a dashboard's panel, cards shed their frames and buttons. */
export const Frameless = createContext<{ showsTitles: boolean } | undefined>(undefined);

export function Card({ title, description, actions, flush, children }: CardProps): ReactNode {
  const frameless = useContext(Frameless);
  if (frameless) {
    return (
      <div className="flex min-w-0 flex-col gap-2">
        {title && frameless.showsTitles && <h3 className="font-semibold">{title}</h3>}
        {description && <p className="text-muted text-xs">{description}</p>}
        <div className={flush ? "-mx-4 max-h-96 overflow-y-auto" : "flex flex-col gap-2"}>{children}</div>
      </div>
    );
  }
  return (
    <section className="min-w-0 break-inside-avoid rounded-lg border bg-surface">
      {(title || actions) && (
        <header className={`px-4 pt-3 ${flush ? "pb-3" : ""}`}>
          <div className="flex min-h-7 flex-wrap items-center justify-between gap-x-3 gap-y-2">
            {title && <h2 className="min-w-0 font-semibold text-base">{title}</h2>}
            {actions && <div className="-my-0.5 flex min-w-0 flex-wrap items-center gap-2 print:hidden">{actions}</div>}
          </div>
          {description && <p className="mt-1 max-w-3xl text-muted">{description}</p>}
        </header>
      )}
      <div className={flush ? (title || actions ? "border-t" : "") : "flex flex-col gap-3 p-4 pt-3"}>{children}</div>
    </section>
  );
}

/** Two cards side by side where there is room. With `aside` the second is a narrow column. */
export function Columns({ aside, children }: { aside?: boolean; children: ReactNode }): ReactNode {
  const split = aside ? "items-start xl:grid-cols-[minmax(0,1fr)_20rem]" : "lg:grid-cols-2";
  return <div className={`grid grid-cols-1 gap-4 ${split}`}>{children}</div>;
}

export function Stack({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex min-w-0 flex-col gap-4">{children}</div>;
}

/** A row of filters and buttons that wraps on a narrow screen. */
export function Toolbar({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex flex-wrap items-end gap-2 print:hidden">{children}</div>;
}
