/** Enough digits that the figure, typed back into the study, is feasible within the solver's tolerance. */
export const percent = (share: number): string => `${Number((100 * share).toFixed(10))}%`;
