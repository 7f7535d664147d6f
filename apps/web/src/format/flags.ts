/** A message with a page's controls in place of the command line's flags. A flag with no control stays. */
export function replaceFlags(message: string, controlOf: (flag: string) => string | undefined): string {
  return message.replace(/(?:\b([Pp])ass )?(--[a-z-]+)/g, (whole, initial: string | undefined, flag: string) => {
    const control = controlOf(flag);
    if (!control) return whole;
    return `${initial ? { P: "Use ", p: "use " }[initial] : ""}${control}`;
  });
}
