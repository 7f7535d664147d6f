/** The samples at one step of the reverse diffusion. */
export interface DenoisingFrame {
  /** Counts down to 0, at which the samples are events. */
  step: number;
  /** The deviation of the noise in the standardised samples, from 1 to 0. */
  noise: number;
  waits: number[];
  /** One column per dimension; for discrete places, the index of the nearest. */
  positions: number[][];
  /** The co-attention: the weight that the wait's prediction gives to the time branch, and the position's to the space branch. */
  timeOnTime: number;
  spaceOnSpace: number;
}
