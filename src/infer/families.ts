import digamma from "@stdlib/math-base-special-digamma";
import gammaln from "@stdlib/math-base-special-gammaln";
import type { ObservationFamily } from "../model/model.js";

interface Family {
  isCount: boolean;
  /** The log density with its constants, then its derivative by each argument. */
  logDensity(y: number, a: number, b: number): [number, number, number];
  mean: (a: number, b: number) => number;
  variance: (a: number, b: number) => number;
}

const IMPOSSIBLE: [number, number, number] = [-Infinity, 0, 0];
const timesLog = (weight: number, x: number): number => (weight === 0 ? 0 : weight * Math.log(x));
const ratio = (top: number, bottom: number): number => (top === 0 ? 0 : top / bottom);

function normal(y: number, mean: number, sd: number): [number, number, number] {
  const z = (y - mean) / sd;
  return sd > 0
    ? [-(z * z + Math.log(2 * Math.PI)) / 2 - Math.log(sd), z / sd, (z * z - 1) / sd]
    : IMPOSSIBLE;
}

export const FAMILIES: Record<ObservationFamily, Family> = {
  poisson: {
    isCount: true,
    logDensity: (y, mean) => [timesLog(y, mean) - mean - gammaln(y + 1), ratio(y, mean) - 1, 0],
    mean: (mean) => mean,
    variance: (mean) => mean,
  },
  negbin: {
    isCount: true,
    logDensity(y, mean, size) {
      const logShare = -Math.log1p(mean / size);
      const ways = gammaln(y + size) - gammaln(size) - gammaln(y + 1);
      return [
        ways + size * logShare + timesLog(y, mean / (mean + size)),
        ratio(y, mean) - (y + size) / (mean + size),
        digamma(y + size) - digamma(size) + logShare + (mean - y) / (mean + size),
      ];
    },
    mean: (mean) => mean,
    variance: (mean, size) => mean + (mean * mean) / size,
  },
  binomial: {
    isCount: true,
    logDensity(y, n, p) {
      if (y > n || p < 0 || p > 1) return IMPOSSIBLE;
      const ways = gammaln(n + 1) - gammaln(y + 1) - gammaln(n - y + 1);
      return [
        ways + timesLog(y, p) + timesLog(n - y, 1 - p),
        digamma(n + 1) - digamma(n - y + 1) + Math.log1p(-p),
        ratio(y, p) - ratio(n - y, 1 - p),
      ];
    },
    mean: (n, p) => n * p,
    variance: (n, p) => n * p * (1 - p),
  },
  normal: {
    isCount: false,
    logDensity: normal,
    mean: (mean) => mean,
    variance: (_mean, sd) => sd * sd,
  },
  lognormal: {
    isCount: false,
    logDensity(y, meanlog, sdlog) {
      const [value, byMean, bySd] = normal(Math.log(y), meanlog, sdlog);
      return [value - Math.log(y), byMean, bySd];
    },
    mean: (meanlog, sdlog) => Math.exp(meanlog + sdlog ** 2 / 2),
    variance: (meanlog, sdlog) => Math.expm1(sdlog ** 2) * Math.exp(2 * meanlog + sdlog ** 2),
  },
};
