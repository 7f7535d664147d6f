import { countBefore } from "@aftershock/events";
import { type Cell, Cells } from "./cells";
import type { Episode } from "./episodes";
import type { Feed } from "./feed";
import { Layout } from "./layout";
import { MixTest } from "./mix-test";
import { isQuietSinceDawn, onsetOfMixChange, onsetOfRateChange } from "./onsets";
import { type Finding, type RateKind, RateTest } from "./rate-test";
import type { Reach } from "./reach";

/** A silence is an alarm by itself once it lacks this many events, and this many times those of any earlier gap. */
const SILENCE = { events: 60, gaps: 3 };
/** A surge is named after a mark that makes up more than this share of its excess. */
const LEADING_SHARE = 0.7;
/** A mark that alone brings this many times all the usual events is a surge, though the mix shows it first. */
const FLOOD = 3;
/** Within a cell, the mix is looked at again when the cell's events have grown by this factor. */
const LOOK_GROWTH = 1.2;

/** What is usual for a stream, as learnt before one time, and the tests of what follows against it. */
export class Baseline {
  readonly layout: Layout;
  readonly cells: Cells;
  readonly rate: RateTest;
  /** The exposure without an event that is a drop. It matters only where a cell holds many events. */
  private readonly longestSilence: number;
  private mixTest?: MixTest;
  private judgedUntil = Infinity;

  /** `episodes` are those that had been noticed by `fittedAt`. */
  constructor(
    private readonly feed: Feed,
    fittedAt: number,
    private readonly episodes: Episode[],
    private readonly falseAlarmsPerYear: number,
  ) {
    this.layout = new Layout(feed, fittedAt, episodes);
    this.cells = new Cells(this.layout, episodes);
    this.rate = new RateTest(this.cells, episodes, falseAlarmsPerYear);
    this.longestSilence = this.measureSilences();
  }

  /** Takes back what was judged after `time`, since events have come late. */
  reopenFrom(time: number): void {
    this.cells.reopenFrom(time);
    this.mixTest?.tallies.reopen();
  }

  /**
   * Goes on through the cells, and returns the first episode that begins, if any does. A change of rate is looked for
   * after `rateFrom`, and one of mix after `mixFrom`.
   */
  scan(reach: Reach, rateFrom: number, mixFrom: number): Episode | undefined {
    const { cells, layout } = this;
    // Cells that were closed while their events could still come have not been judged for a drop.
    this.reopenFrom(this.judgedUntil);
    this.judgedUntil = reach.silence;
    const mix = this.mix();
    for (;;) {
      const cell = cells.next();
      const isOver = cell.end <= reach.silence + layout.clock.slack;
      const earliest = this.edgeAt(rateFrom);
      const found = [
        cell.end > rateFrom ? this.surge(cell, earliest, reach) : undefined,
        cell.end > rateFrom ? this.silence(cell, rateFrom, reach) : undefined,
        mix && cell.end > mixFrom ? this.changeOfMix(mix, cell, mixFrom, reach) : undefined,
        isOver && cell.end > Math.max(rateFrom, layout.fittedAt) ? this.drop(cell, earliest) : undefined,
      ].filter((episode) => episode !== undefined);
      if (found.length > 0) return found.reduce((first, episode) => (episode.time < first.time ? episode : first));
      if (cell.end > reach.events + layout.clock.slack) return undefined;
      mix?.tallies.close(cell, mix.tallies.measure(cell));
      cells.close(cell);
    }
  }

  /** It is made once the feed has a second mark. */
  private mix(): MixTest | undefined {
    if (this.mixTest || this.feed.markNames.length < 2) return this.mixTest;
    const mix = new MixTest(this.cells, this.episodes, this.falseAlarmsPerYear);
    for (const cell of this.cells.closed.slice(this.cells.pastSize)) mix.tallies.close(cell, mix.tallies.measure(cell));
    this.mixTest = mix;
    return mix;
  }

  /** A surge is noticed at the event that takes a window past its threshold. */
  private surge(cell: Cell, earliest: number, reach: Reach): Episode | undefined {
    if (cell.count === 0 || !this.rate.find("surge", cell, earliest)) return undefined;
    for (const { time, after } of this.looks(cell, reach, 1.01)) {
      const part = { ...cell, count: this.layout.count(cell.start, after) };
      const finding = this.rate.find("surge", part, earliest);
      if (finding)
        return { ...this.changeOfRate("surge", finding, part, time), ...this.leadingMark(finding, cell, after) };
    }
    return undefined;
  }

  private drop(cell: Cell, earliest: number): Episode | undefined {
    const finding = this.rate.find("drop", cell, earliest);
    return finding && this.changeOfRate("drop", finding, cell, cell.end);
  }

  private silence(cell: Cell, from: number, reach: Reach): Episode | undefined {
    if (this.longestSilence === Infinity) return undefined;
    const { layout, cells } = this;
    const { times } = this.feed;
    const before = cells.closed[cells.size - 1];
    const allowed = this.longestSilence / Math.min(cell.low, before.low);
    const end = layout.indexAt(cell.end);
    for (let next = Math.max(1, layout.indexAt(cell.start)); next <= end; next++) {
      const since = times[next - 1];
      const until = Math.min(times[next] ?? Infinity, cell.end, reach.silence);
      if (since < Math.max(from, before.start) || until - since < allowed / 50) continue;
      const time = Math.max(layout.clock.timeAt(layout.clock.exposureThrough(since) + allowed), layout.fittedAt);
      if (time >= until || time <= since) continue;
      const usual = cells.levelAt(cells.size);
      const counts = { observed: 0, expected: usual * allowed, dispersion: cells.dispersion };
      const isFromDawn = isQuietSinceDawn(layout, since, time, usual);
      return { ...this.common(), kind: "drop", time, since, usual, strength: 1, ...counts, isFromDawn };
    }
    return undefined;
  }

  private changeOfMix(mix: MixTest, cell: Cell, from: number, reach: Reach): Episode | undefined {
    if (cell.count === 0) return undefined;
    const earliest = this.edgeAt(from);
    for (const { time, after } of this.looks(cell, reach, LOOK_GROWTH)) {
      const finding = time > from && mix.find(mix.tallies.measure(cell, after), earliest);
      if (!finding) continue;
      const { observed, expected, total, dispersion, strength, label } = finding;
      const start = this.startOf(finding.first, cell);
      const mark = this.commonestOf(mix, label, start, after);
      const usual = expected / total;
      const isCounted = (each: number): boolean => mix.tallies.classOf(each) === label;
      const onset = onsetOfMixChange(this.feed, isCounted, observed > expected, { earliest: start, time, usual });
      const { layout, cells } = this;
      const due = cells.levelAt(cells.size) * (layout.clock.exposureThrough(time) - layout.exposureAt(onset.since));
      if (observed > expected && onset.observed > FLOOD * cell.high * (due + cells.dispersion)) {
        return { ...this.changeOfRate("surge", finding, cell, time), mark };
      }
      return { ...this.common(), kind: "mix", time, mark, ...onset, usual, dispersion, strength };
    }
    return undefined;
  }

  /** The times of a cell's events at which to look, each with a time that lies just after it. */
  private *looks(cell: Cell, reach: Reach, growth: number): Generator<{ time: number; after: number }> {
    const { layout } = this;
    const { times } = this.feed;
    const first = layout.indexAt(cell.start);
    const end = Math.min(layout.indexAt(cell.end), countBefore(times, reach.events, true));
    for (let event = first; event < end; ) {
      const time = times[event];
      const next = countBefore(times, time, true);
      if (time >= layout.fittedAt) yield { time, after: Math.min(times[next] ?? Infinity, cell.end) };
      event = Math.max(next, first + Math.floor(growth * (event - first)));
    }
  }

  private changeOfRate(kind: RateKind, { first, strength, dispersion }: Finding, cell: Cell, time: number): Episode {
    const usual = this.rate.levelFor(kind, first);
    const floor = this.episodes.findLast((episode) => episode.kind !== "mix")?.until ?? -Infinity;
    const earliest = Math.max(floor, this.startOf(Math.max(0, first - 1), cell));
    const onset = onsetOfRateChange(this.layout, kind, { earliest, time, usual });
    const isFromDawn = kind === "drop" && isQuietSinceDawn(this.layout, onset.since, time, usual);
    return { ...this.common(), kind, time, ...onset, usual, dispersion, strength, isFromDawn };
  }

  /** The mark that makes up most of a surge, if one does that usually makes up far less. */
  private leadingMark({ first }: Finding, cell: Cell, after: number): { mark?: string } {
    const { mixTest: mix, cells } = this;
    if (!mix) return {};
    const part = mix.tallies.measure(cell, after);
    const usual = cells.levelAt(first) * (cells.highs[cells.size] - cells.highs[first] + cell.weight);
    for (let label = 0; label < mix.tallies.classCount; label++) {
      const { observed, expected, total } = mix.shareIn(label, first, cells.size, part);
      const isLeading = observed - (usual * expected) / total > LEADING_SHARE * (total - usual);
      if (isLeading && observed - expected > 3 * Math.sqrt(expected + 1)) {
        return { mark: this.commonestOf(mix, label, this.startOf(first, cell), after) };
      }
    }
    return {};
  }

  private commonestOf({ tallies }: MixTest, label: number, from: number, to: number): string | undefined {
    const { marks, markNames } = this.feed;
    if (label < tallies.marks.length) return markNames[tallies.marks[label]];
    const counts = new Float64Array(markNames.length);
    const events = marks.subarray(this.layout.indexAt(from), this.layout.indexAt(to));
    let commonest: number | undefined;
    for (const mark of events) {
      if (tallies.classOf(mark) === label && ++counts[mark] > (commonest === undefined ? 0 : counts[commonest])) {
        commonest = mark;
      }
    }
    return commonest === undefined ? undefined : markNames[commonest];
  }

  private common(): Pick<Episode, "stretch" | "isProvisional"> {
    const { stretch, leeway } = this.layout;
    return { stretch, ...(leeway?.isYoung && { isProvisional: true }) };
  }

  private startOf(edge: number, open: Cell): number {
    return (this.cells.closed[edge] ?? open).start;
  }

  /** The first edge that is not before a time, or the last edge. */
  private edgeAt(time: number): number {
    const { closed } = this.cells;
    let low = 0;
    for (let high = closed.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (closed[middle].start < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private measureSilences(): number {
    const { layout } = this;
    const { times } = this.feed;
    let longest = Math.max(SILENCE.events / layout.rate, layout.cell / 10) / SILENCE.gaps;
    if (SILENCE.gaps * longest > layout.cell || this.cells.size === 0) return Infinity;
    for (let next = layout.indexAt(layout.start) + 1; times[next] < layout.fittedAt; next++) {
      if (times[next] - times[next - 1] < longest / 50) continue;
      longest = Math.max(longest, layout.exposureAt(times[next]) - layout.exposureAt(times[next - 1]));
    }
    return SILENCE.gaps * longest * this.rate.thresholds.drop;
  }
}
