import { createContext, useContext, useEffect } from "react";

/** How a page tells the navigation which project it belongs to. */
export const ShowProject = createContext<(id: string) => void>(() => {});

export function useShownProject(id: string | undefined): void {
  const show = useContext(ShowProject);
  useEffect(() => {
    if (id) show(id);
  }, [id, show]);
}
