import { Pause, Play } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { Button } from "../ui/button";

export interface PlayerProps {
  label: string;
  /** The slider runs from 0 to this. */
  last: number;
  value: number;
  /** What the value means, shown beside the slider and read out for it. */
  text: string;
  /** How long the whole run takes to play. */
  seconds: number;
  onChange: (value: number) => void;
}

/** A slider with a button that moves it to its end. Nothing moves until it is asked to. */
export function Player({ label, last, value, text, seconds, onChange }: PlayerProps): ReactNode {
  const [isStarted, setStarted] = useState(false);
  const isPlaying = isStarted && value < last;
  useEffect(() => {
    if (!isPlaying) return;
    const timer = setTimeout(() => onChange(value + 1), (1000 * seconds) / last);
    return () => clearTimeout(timer);
  }, [isPlaying, value, last, seconds, onChange]);
  function toggle() {
    if (value >= last) onChange(0);
    setStarted(!isPlaying);
  }
  function slide(to: number) {
    setStarted(false);
    onChange(to);
  }
  return (
    <div className="flex flex-wrap items-center gap-x-3 gap-y-1 print:hidden">
      <Button icon={isPlaying ? Pause : Play} label={isPlaying ? "Pause" : "Play"} onClick={toggle} />
      <input
        type="range"
        aria-label={label}
        aria-valuetext={text}
        min={0}
        max={last}
        value={value}
        onChange={(event) => slide(event.target.valueAsNumber)}
        className="h-8 min-w-40 flex-1 accent-accent"
      />
      <span className="min-w-52 text-muted text-sm tabular-nums">{text}</span>
    </div>
  );
}
