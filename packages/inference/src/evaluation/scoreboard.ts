import { argMax } from "@aftershock/numerics";
import type { Model } from "@aftershock/process";
import {
  allRows,
  assignBlocks,
  FOR_METRICS,
  IMPOSSIBLE,
  type Moments,
  momentsOf,
  profilesOf,
  type ScoredBlock,
  type ScoredEvents,
} from "@aftershock/process";
import type { EventRecorder } from "../event-scores/event-scores";
import { MarkCalibration } from "./calibration";
import { tallyPositions } from "./position-metrics";
import { MARK_SLOT, markSlots, SLOT } from "./tally";

/** The running sums of an evaluation. Beyond ten bytes an event, its size does not grow with the data. */
export class Scoreboard {
  /** One for each block of events. */
  readonly tallies: Float64Array[];
  readonly rescaledGaps: Float64Array;
  readonly calibration: MarkCalibration = new MarkCalibration();
  /** For each mark, the sum of its probabilities of being next. */
  readonly expectedEvents: Float64Array;
  hasSpace = false;
  impossibleEvents = 0;
  private readonly blocks: Uint16Array;

  constructor(
    private readonly model: Model,
    scored: ScoredEvents,
    private readonly waitCut: number,
    private readonly recorder?: EventRecorder,
  ) {
    this.blocks = assignBlocks(scored);
    const length = this.blocks[scored.count - 1] + 1;
    this.tallies = Array.from({ length }, () => new Float64Array(markSlots(model.marks.length)));
    this.rescaledGaps = new Float64Array(scored.count);
    this.expectedEvents = new Float64Array(model.marks.length);
  }

  add(block: ScoredBlock): void {
    this.addLikelihood(block);
    this.recorder?.addLikelihood(block);
    if (block.marks.length > 0) this.addPredictions(block);
  }

  private tallyOf(number: number): Float64Array {
    return this.tallies[this.blocks[Math.max(0, number)]];
  }

  private addLikelihood(block: ScoredBlock): void {
    this.hasSpace ||= block.spaceLogLikelihoods !== undefined;
    block.numbers.forEach((number, event) => {
      const tally = this.tallyOf(number);
      tally[SLOT.events]++;
      tally[SLOT.time] += block.logTotalIntensities[event] - block.compensators[event];
      tally[SLOT.mark] += block.markLogLikelihoods[event];
      tally[SLOT.space] += block.spaceLogLikelihoods?.[event] ?? 0;
      this.rescaledGaps[number] += Math.max(0, block.compensators[event]);
      const isCorrect = block.likeliest[event] === block.marks[event];
      tally[SLOT.correctAtTrueTime] += isCorrect ? 1 : 0;
      this.calibration.add(block.confidences[event], isCorrect);
      if (block.logTotalIntensities[event] === IMPOSSIBLE || block.markLogLikelihoods[event] === IMPOSSIBLE) {
        this.impossibleEvents++;
      }
    });
    for (const { next, compensator } of block.quiet) {
      this.tallyOf(next - 1)[SLOT.time] -= compensator;
      // Joining the rescaled sequences end to end keeps the gaps exponential; dropping cut-off gaps would shorten them.
      if (next < this.rescaledGaps.length) this.rescaledGaps[next] += Math.max(0, compensator);
    }
  }

  private addPredictions(block: ScoredBlock): void {
    const { law, at, marks, numbers } = block;
    const width = this.model.marks.length;
    const { probabilities, meanWaits, expectedWaits, lostMass } = this.moments(block);
    const expected = Float64Array.from(at.rows, (row) => expectedWaits[row]);
    const likeliest = at.rows.map((row) => argMax(probabilities, row * width, (row + 1) * width));
    tallyPositions(this.model, block, { marks: likeliest, expectedWaits: expected }, (event) =>
      this.tallyOf(numbers[event]),
    );
    const rates = width > 1 ? law.intensity({ rows: at.rows, waits: expected }) : undefined;
    at.rows.forEach((row, event) => {
      const tally = this.tallyOf(numbers[event]);
      const mark = marks[event];
      const error = at.waits[event] - expected[event];
      const predicted = likeliest[event];
      const predictedLater = rates ? argMax(rates, event * width, (event + 1) * width) : 0;
      this.recorder?.addPrediction(numbers[event], expected[event], predicted);
      tally[SLOT.squaredError] += error * error;
      tally[SLOT.absoluteError] += Math.abs(error);
      tally[SLOT.correct] += predicted === mark ? 1 : 0;
      tally[SLOT.correctAtExpectedTime] += predictedLater === mark ? 1 : 0;
      tally[SLOT.lostMass] += lostMass[row];
      tally[markSlots(predicted) + MARK_SLOT.predicted]++;
      tally[markSlots(mark) + MARK_SLOT.seen]++;
      tally[markSlots(mark) + MARK_SLOT.correct] += predicted === mark ? 1 : 0;
      tally[markSlots(mark) + MARK_SLOT.absoluteError] += Math.abs(at.waits[event] - meanWaits[row * width + mark]);
      for (let other = 0; other < width; other++) this.expectedEvents[other] += probabilities[row * width + other];
    });
  }

  private moments({ law, at, marks }: ScoredBlock): Moments {
    if (this.waitCut === 1) return momentsOf(law, this.model);
    const from = { rows: allRows(law.size), waits: new Float64Array(law.size) };
    const { profiles, ...moments } = profilesOf(law, from, this.model, FOR_METRICS);
    at.rows.forEach((row, event) => {
      const cell = row * this.model.marks.length + marks[event];
      moments.expectedWaits[row] = profiles[row].meanBelow(this.waitCut);
      moments.meanWaits[cell] = profiles[row].meanBelow(this.waitCut, marks[event]);
    });
    return moments;
  }
}
