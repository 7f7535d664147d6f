import Head from "next/head";
import type { ReactNode } from "react";
import { Logo } from "../shell/logo";
import { Input } from "../ui/field";
import type { FormValues } from "../ui/form";

/** The frame of the pages that are shown without an account. */
export function Entrance({
  title,
  description,
  children,
}: {
  title: string;
  description?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <main className="mx-auto flex max-w-sm flex-col gap-6 px-4 pt-[14vh] pb-10">
      <Head>
        <title>{`${title} · Aftershock`}</title>
      </Head>
      <div className="flex justify-center">
        <Logo />
      </div>
      <div className="flex flex-col gap-5 rounded-xl border bg-surface p-6 shadow-xs">
        <header>
          <h1 className="font-semibold text-xl tracking-tight">{title}</h1>
          {description && <p className="mt-1 text-muted">{description}</p>}
        </header>
        {children}
      </div>
      <p className="text-center text-muted text-xs">What happens next, when, where and why.</p>
    </main>
  );
}

export function NewPasswordField({ label = "Password" }: { label?: string }): ReactNode {
  return (
    <Input
      label={label}
      name="password"
      type="password"
      autoComplete="new-password"
      required
      minLength={8}
      hint="At least 8 characters."
    />
  );
}

export function NewAccountFields({ email }: { email?: string | null }): ReactNode {
  return (
    <>
      <Input label="Name" name="name" autoComplete="name" required />
      <Input label="Email" name="email" type="email" autoComplete="username" required defaultValue={email ?? ""} />
      <NewPasswordField />
    </>
  );
}

/** Loads a page afresh, so that nothing fetched for the last account stays in memory. Other sites are refused. */
export function enter(path: string): void {
  const url = URL.canParse(path, location.origin) ? new URL(path, location.origin) : undefined;
  location.assign(url?.origin === location.origin ? url.href : "/");
}

/** What was entered in `NewAccountFields`. */
export function newAccountOf(values: FormValues): { name: string; email: string; password: string } {
  return { name: values.text("name"), email: values.text("email"), password: values.text("password") };
}
