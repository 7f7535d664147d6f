import { InputError } from "@aftershock/base";

/** Whether the user can mend a failure: it is an `InputError`, or names a path that cannot be used. */
export function isBadInput(failure: Error): boolean {
  return failure instanceof InputError || ("path" in failure && "syscall" in failure);
}
