import type { Random } from "@aftershock/base";
import type { SmoothedMap } from "../smoothed-map";
import type { Region } from "./region";

/** Where the events that nothing triggered fall: a smoothed map, as far as it is recorded, over a uniform floor. */
export class Background {
  readonly mean: number[];
  private readonly recordedShare: number;

  /** `floor` is the uniform part's share. It is 0 unless the region is bounded and space is a plane. */
  constructor(
    private readonly map: SmoothedMap,
    private readonly region: Region,
    readonly floor: number,
  ) {
    let recorded = 0;
    const moment = map.mean.map(() => 0);
    for (const { centre, width, tail, share } of map.kernels()) {
      const own = region.recordedShare(centre, width, tail);
      recorded += share * own.share;
      for (const [axis, value] of own.mean.entries()) moment[axis] += share * own.share * value;
    }
    this.recordedShare = recorded;
    this.mean = moment.map((value, axis) => ((1 - floor) * value) / recorded + floor * (region.centre[axis] ?? 0));
  }

  /** Of the map alone. */
  mapDensity(point: number[]): number {
    return (this.map.density(point) * this.region.chanceOfRecord(point)) / this.recordedShare;
  }

  density(point: number[]): number {
    const { floor, region } = this;
    return (1 - floor) * this.mapDensity(point) + (region.contains(point) ? floor / region.area : 0);
  }

  draw(random: Random): number[] {
    if (random.uniform() < this.floor) return this.region.drawUniformly(random);
    return this.region.drawRecorded(() => this.map.draw(random), random);
  }
}
