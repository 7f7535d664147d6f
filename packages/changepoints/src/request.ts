import { parseOptions } from "@aftershock/base";
import { findDetector } from "./registry";
import { type ChangePointRequest, changePointRequest, type ResolvedChangePointRequest } from "./request-schema";

/** Checks a request and fills in every default, the detector's too. Throws `InputError`. */
export function resolveChangePointRequest(request: ChangePointRequest): ResolvedChangePointRequest {
  const resolved = parseOptions(changePointRequest, request, "a change-point search");
  const detector = findDetector(resolved.method);
  return { ...resolved, options: parseOptions(detector.options, resolved.options, detector.name) };
}
