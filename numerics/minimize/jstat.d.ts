/** jstat ships no types. These are the parts in use. */
declare module 'jstat' {
  const jStat: {
    normal: { cdf(x: number, mean: number, deviation: number): number };
    chisquare: { cdf(x: number, degreesOfFreedom: number): number };
  };
  export default jStat;
}
