/**
 * A row of the parameters table. A model's rows hold all that its simulation uses, the starting state included,
 * so the published table can be given back as `market.parameters`.
 */
export interface Parameter {
  factor: string;
  term: string;
  value: number;
  stdError: number | null;
}

export interface Calibration {
  parameters: Parameter[];
  /** Whole sentences for the user, such as a coefficient that ended on a bound. */
  warnings: string[];
}
