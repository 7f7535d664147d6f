import Router, { useRouter } from "next/router";

/** A parameter of the page's path or query string, or "" where it is absent. */
export function useParam(name: string): string {
  return String(useRouter().query[name] ?? "");
}

/** Changes the query string in place. An empty value removes its parameter. */
export function setParams(changes: Record<string, string | number | null | undefined>): void {
  const url = new URL(window.location.href);
  for (const [name, value] of Object.entries(changes)) {
    if (value === "" || value === null || value === undefined) url.searchParams.delete(name);
    else url.searchParams.set(name, String(value));
  }
  void Router.replace(url.pathname + url.search, undefined, { shallow: true, scroll: false });
}

/** State kept in the query string, so that a view can be reloaded and sent to someone. */
export function useUrlState(name: string, fallback = ""): [string, (value: string) => void] {
  return [useParam(name) || fallback, (value) => setParams({ [name]: value === fallback ? "" : value })];
}

/** One chosen value as an argument that filters by a list. With none chosen there is no filter. */
export function listOf<Value extends string>(value: Value | undefined): Value[] | undefined {
  return value ? [value] : undefined;
}
