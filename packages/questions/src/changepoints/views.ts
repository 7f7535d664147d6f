import { describeCount } from "@aftershock/changepoints/wording";
import { type FigureView, note, shortText, type View } from "@aftershock/report";
import { timeUnitOf } from "../standard-fields";
import { eventsFigure, rateFigure, type SearchedTimeline, scoreFigure } from "./figures";
import type { ChangePointsResult, Curves } from "./schema";
import { changesTable, hasSeveralTimelines, segmentsTable } from "./tables";

/** The whole of a search. The figures are of one timeline: that of `sequence`, or else the first. */
export function searchViews(found: ChangePointsResult, sequence?: string): View[] {
  const curves = found.curves?.find((each) => each.sequence === sequence) ?? found.curves?.at(0);
  const figures = curves ? figuresOf(found, curves) : [];
  return [note(searchSentence(found)), ...calendarNotes(found), changesTable(found), ...figures, segmentsTable(found)];
}

/** For a report: the changes, and where one timeline was searched, its rate and segments. Tables show `limit` rows. */
export function changePointViews(found: ChangePointsResult, limit?: number): View[] {
  const changes = found.changePoints.length > 0 ? [{ ...changesTable(found), limit }] : [];
  if (hasSeveralTimelines(found)) return changes;
  const rates = (found.curves ?? []).map((curves) => rateFigure(timelineOf(found, curves)));
  return [...calendarNotes(found), ...rates, ...changes, { ...segmentsTable(found), limit }];
}

/** A joint search of `sequences` sequences, with the rates of them all together in place of those of one. */
export function withTotalRates(found: ChangePointsResult, sequences: number): ChangePointsResult {
  if (!found.joint) return found;
  const total = <Rated extends { rate: number }>(rated: Rated): Rated => ({ ...rated, rate: rated.rate * sequences });
  return {
    ...found,
    joint: false,
    changePoints: found.changePoints.map((change) => ({
      ...change,
      before: total(change.before),
      after: total(change.after),
    })),
    segments: found.segments.map(total),
    curves: found.curves?.map((curves) => ({ ...curves, rate: curves.rate.map(total) })),
  };
}

function calendarNotes({ cycles }: ChangePointsResult): View[] {
  if (!cycles) return [];
  const allowed = new Intl.ListFormat("en-GB").format(cycles);
  return [note(`The search allowed for ${allowed}, so rates are those of an average time.`)];
}

function searchSentence(found: ChangePointsResult): string {
  const { changePoints, falseAlarmRate, method } = found;
  const count = describeCount(changePoints.length, falseAlarmRate);
  const detector = `by the ${shortText(method)} detector`;
  if (falseAlarmRate === undefined) {
    const caution = changePoints.length > 0 ? ", so a change with a low score may be chance" : "";
    return `${count}, ${detector}. The number of changes was given${caution}.`;
  }
  return `${count}${hasSeveralTimelines(found) ? " in each sequence" : ""}, ${detector}.`;
}

function figuresOf(found: ChangePointsResult, curves: Curves): FigureView[] {
  const timeline = timelineOf(found, curves);
  const figures = [rateFigure(timeline), scoreFigure(timeline), eventsFigure(timeline)];
  if (!hasSeveralTimelines(found)) return figures;
  const name = shortText(curves.sequence ?? "");
  return figures.map((figure) => ({ ...figure, title: `${figure.title} of the sequence "${name}"` }));
}

function timelineOf(found: ChangePointsResult, curves: Curves): SearchedTimeline {
  const isOwn = ({ sequence }: { sequence?: string }): boolean => sequence === curves.sequence;
  return {
    ...curves,
    unit: timeUnitOf(found.clock),
    joint: found.joint,
    marks: found.marks,
    changePoints: found.changePoints.filter(isOwn),
    segments: found.segments.filter(isOwn),
  };
}
