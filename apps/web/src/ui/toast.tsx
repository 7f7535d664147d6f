import { CircleAlert, CircleCheck } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";

interface Toast {
  message: string;
  failed: boolean;
}

let show: ((toast: Toast) => void) | undefined;

/** Confirms, for a few seconds, something whose effect is not in sight. */
export function toast(message: string): void {
  show?.({ message, failed: false });
}

export function toastError(error: unknown): void {
  show?.({ message: messageOf(error), failed: true });
}

/** The sentence to show for whatever was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Where toasts appear. The app has one. */
export function Toaster(): ReactNode {
  const [current, setCurrent] = useState<Toast>();
  useEffect(() => {
    show = setCurrent;
    if (!current) return;
    // A newer toast may have been set but not yet drawn when this one's time is up. It must stay.
    const dismiss = () => setCurrent((shown) => (shown === current ? undefined : shown));
    const timer = setTimeout(dismiss, current.failed ? 9000 : 3500);
    return () => clearTimeout(timer);
  }, [current]);
  return (
    <div role="status" className="pointer-events-none fixed inset-x-4 bottom-5 z-50 flex justify-center print:hidden">
      {current && (
        <p className="flex max-w-lg items-center gap-2 rounded-lg bg-ink px-3.5 py-2.5 text-surface shadow-lg">
          {current.failed ? <CircleAlert /> : <CircleCheck />}
          <span className="min-w-0">{current.message}</span>
        </p>
      )}
    </div>
  );
}
