type Line = number[][];

/**
 * Lines on the globe as lines on a plane that runs on past the date line. One that crosses it is made continuous, and
 * each is repeated a turn to the west or the east wherever that brings it within [west, east].
 */
export function flatOutlines(lines: Line[], west: number, east: number): Line[] {
  return lines.flatMap((line) => {
    let previous = line[0][0];
    let least = Infinity;
    let greatest = -Infinity;
    const continuous = line.map(([longitude, latitude]) => {
      previous = longitude - 360 * Math.round((longitude - previous) / 360);
      [least, greatest] = [Math.min(least, previous), Math.max(greatest, previous)];
      return [previous, latitude];
    });
    return [-360, 0, 360]
      .filter((turn) => greatest + turn >= west && least + turn <= east)
      .map((turn) => continuous.map(([longitude, latitude]) => [longitude + turn, latitude]));
  });
}
