import { Check, Copy } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { Button } from "./button";

/** Text to be copied exactly: a query, a command, a link or a token. */
export function CodeBlock({ label, children }: { label: string; children: string }): ReactNode {
  const [copied, setCopied] = useState<string>();
  const text = useRef<HTMLPreElement>(null);
  async function copy() {
    // The clipboard exists only on HTTPS and localhost. Elsewhere the text is selected, ready to be copied by hand.
    if (!navigator.clipboard) return text.current && getSelection()?.selectAllChildren(text.current);
    await navigator.clipboard.writeText(children);
    setCopied(children);
  }
  return (
    <figure aria-label={label} className="flex min-w-0 items-start rounded-lg bg-sunken p-1">
      <pre
        ref={text}
        className="min-w-0 flex-1 whitespace-pre-wrap px-2 py-1.5 font-mono text-xs leading-5 [overflow-wrap:anywhere]"
      >
        {children}
      </pre>
      <Button
        variant="quiet"
        icon={copied === children ? Check : Copy}
        label={`Copy ${label.toLowerCase()}`}
        onClick={copy}
      />
    </figure>
  );
}
