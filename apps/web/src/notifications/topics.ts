import { ArrowUpCircle, CircleCheck, CircleX, type LucideIcon, Siren } from "lucide-react";
import type { Tone } from "../ui/badge";

export const TOPICS = {
  ALARM: { label: "Alarms", icon: Siren, tone: "warn" },
  FAILURE: { label: "Failures", icon: CircleX, tone: "bad" },
  PROMOTION: { label: "Promotions", icon: ArrowUpCircle, tone: "info" },
  FINISHED: { label: "Finished runs", icon: CircleCheck, tone: "good" },
} satisfies Record<string, { label: string; icon: LucideIcon; tone: Tone }>;

export type Topic = keyof typeof TOPICS;
export const TOPIC_NAMES = Object.keys(TOPICS) as Topic[];
