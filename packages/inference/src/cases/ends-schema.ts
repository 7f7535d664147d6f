import type { Ends, StageTree } from "@aftershock/process";
import { z } from "zod";
import { STATE_SIZE } from "./stages/case-state";
import { BAND_GROUPS } from "./stages/waiting-leaves";

const place = z.int().min(0);
const amounts = z.array(z.number().min(0));

function treeOf<Leaf>(leaf: z.ZodType<Leaf>): z.ZodType<StageTree<Leaf>> {
  const branch = z.object({ feature: place.max(STATE_SIZE - 1), value: z.number(), yes: place, no: place });
  return z
    .array(z.union([z.object({ leaf }), branch]))
    .min(1)
    .refine((nodes) =>
      nodes.every(
        (node, index) => "leaf" in node || [node.yes, node.no].every((to) => to > index && to < nodes.length),
      ),
    ) as z.ZodType<StageTree<Leaf>>;
}

const stages = z
  .object({
    closing: z.array(place),
    kinds: z.array(place),
    markCounts: amounts,
    openings: amounts,
    week: z.array(z.number().positive()).length(168).optional(),
    bands: amounts.min(1),
    ending: treeOf(z.number().min(0).max(1)),
    waiting: treeOf(
      z.object({ hazards: z.array(z.number().positive()), shares: z.array(amounts).length(BAND_GROUPS) }),
    ),
  })
  .refine(({ closing, kinds, markCounts, openings, bands, waiting }) => {
    const kindCount = new Set(kinds).size;
    const leaves = waiting.flatMap((node) => ("leaf" in node ? [node.leaf] : []));
    return (
      closing.every((mark) => mark < kinds.length) &&
      kinds.every((kind) => kind < kindCount) &&
      [markCounts, openings].every(({ length }) => length === kinds.length) &&
      leaves.every(
        ({ hazards, shares }) => hazards.length === bands.length && shares.every(({ length }) => length === kindCount),
      )
    );
  });

/** The ends that a model file holds. */
export const endsSchema: z.ZodType<Ends> = z.object({ stages, remainingTimeFrom: z.enum(["model", "stages"]) });
