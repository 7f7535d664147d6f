import { type ReactNode, useEffect, useRef } from "react";

export interface SearchBoxProps {
  label: string;
  value: string;
  onChange: (text: string) => void;
  /** For a page that is about searching: the box is large and has the focus. */
  main?: boolean;
}

/** A text filter that reports once typing has paused. */
export function SearchBox({ label, value, onChange, main }: SearchBoxProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => {
    if (main) input.current?.focus();
    return () => clearTimeout(timer.current);
  }, [main]);
  return (
    <input
      ref={input}
      type="search"
      aria-label={label}
      placeholder={label}
      defaultValue={value}
      className={main ? "control h-10 px-3.5 text-base" : "control w-52"}
      onChange={({ target }) => {
        clearTimeout(timer.current);
        timer.current = setTimeout(() => onChange(target.value.trim()), 250);
      }}
    />
  );
}
