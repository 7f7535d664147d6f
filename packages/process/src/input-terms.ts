/** A covariate as a model reads it: a number, or 1 while a column holds `category` and not another. */
export interface CovariateTerm {
  column: string;
  category?: string;
  /** The category that the column's others are compared with. */
  reference?: string;
  /** Over the training time. A term is read as (value − mean) / scale. */
  mean: number;
  scale: number;
  least: number;
  most: number;
}

/** An attribute as a model reads it: as one of some `categories`, or as a number. */
export interface AttributeTerm {
  name: string;
  /** Whether it never changed within a training sequence. */
  ofCase: boolean;
  categories?: string[];
  numbers?: { mean: number; deviation: number; quantiles: number[] };
}

export interface AttributeCoding {
  terms: AttributeTerm[];
  /** The attributes of some training events, which simulated events borrow: [marks][examples][terms]. */
  examples: (number | string | null)[][][];
}
