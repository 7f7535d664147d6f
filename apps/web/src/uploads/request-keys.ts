import { useRef } from "react";

/**
 * Gives equal requests one idempotency key for as long as the component stays, so that one which is sent again because
 * its answer was lost is not carried out twice.
 */
export function useRequestKeys(): (request: unknown) => string {
  const keys = useRef(new Map<string, string>());
  return (request) => {
    const text = JSON.stringify(request);
    // `crypto.randomUUID` exists only on pages that are served over HTTPS.
    const key = keys.current.get(text) ?? crypto.getRandomValues(new Uint32Array(4)).join("-");
    keys.current.set(text, key);
    return key;
  };
}
