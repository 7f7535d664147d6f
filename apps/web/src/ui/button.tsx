import { LoaderCircle, type LucideIcon } from "lucide-react";
import Link from "next/link";
import { type ComponentProps, type ReactNode, useState } from "react";
import { toastError } from "./toast";

const VARIANTS = {
  primary: "border-transparent bg-ink text-surface hover:opacity-85",
  plain: "border-line-strong bg-surface text-ink hover:bg-sunken",
  quiet: "border-transparent text-muted hover:bg-sunken hover:text-ink",
  danger: "border-transparent bg-bad text-surface hover:opacity-85",
};

export interface ButtonLook {
  variant?: keyof typeof VARIANTS;
  icon?: LucideIcon;
  /** The name of a button that shows only its icon. */
  label?: string;
  children?: ReactNode;
}

function lookProps({ variant = "plain", icon: Icon, label, children }: ButtonLook) {
  return {
    className: `inline-flex h-8 shrink-0 items-center justify-center gap-1.5 whitespace-nowrap rounded-md border font-medium text-sm transition disabled:opacity-50 print:hidden ${children ? "px-3" : "w-8"} ${VARIANTS[variant]}`,
    "aria-label": label,
    title: label,
    children: (
      <>
        {Icon && <Icon className={Icon === LoaderCircle ? "animate-spin" : undefined} />}
        {children}
      </>
    ),
  };
}

export interface ButtonProps extends ButtonLook, Pick<ComponentProps<"button">, "type" | "disabled" | "aria-expanded"> {
  busy?: boolean;
  /** While a returned promise is pending the button is busy, and its failure is shown to the user. */
  onClick?: () => unknown;
}

export function Button({ variant, icon, label, children, busy, onClick, disabled, ...rest }: ButtonProps): ReactNode {
  const [pending, setPending] = useState(false);
  const working = busy || pending;
  function click() {
    const result = onClick?.();
    if (!(result instanceof Promise)) return;
    setPending(true);
    result.catch(toastError).finally(() => setPending(false));
  }
  const look = lookProps({ variant, icon: working ? LoaderCircle : icon, label, children });
  return <button type="button" {...rest} {...look} disabled={disabled || working} onClick={click} />;
}

/** A link that looks like a button. With `download` it leads to a file and not to a page. */
export function LinkButton({ href, download, ...look }: ButtonLook & { href: string; download?: boolean }): ReactNode {
  return download ? <a href={href} download {...lookProps(look)} /> : <Link href={href} {...lookProps(look)} />;
}
