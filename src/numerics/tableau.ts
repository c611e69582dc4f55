/** An explicit Runge-Kutta method whose last stage is the new state, so its slope is reused. */
export interface Tableau {
  /** The weights of the earlier slopes in each stage after the first. */
  stages: number[][];
  /** Each of those stages' place in the step. */
  nodes: number[];
  /** The weights of the error estimate. */
  error: number[];
  /** The weights of the fourth-order term of dense output. */
  dense: number[];
}

/** Dormand and Prince (1980), with the dense output of Hairer, Nørsett and Wanner (1993, II.6). */
export const DORMAND_PRINCE: Tableau = {
  stages: [
    [1 / 5],
    [3 / 40, 9 / 40],
    [44 / 45, -56 / 15, 32 / 9],
    [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
    [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
    [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
  ],
  nodes: [1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1],
  error: [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40],
  dense: [
    -12715105075 / 11282082432,
    0,
    87487479700 / 32700410799,
    -10690763975 / 1880347072,
    701980252875 / 199316789632,
    -1453857185 / 822651844,
    69997945 / 29380423,
  ],
};

export const EULER: Tableau = { stages: [[1]], nodes: [1], error: [], dense: [] };

export const RK4: Tableau = {
  stages: [[1 / 2], [0, 1 / 2], [0, 0, 1], [1 / 6, 1 / 3, 1 / 3, 1 / 6]],
  nodes: [1 / 2, 1 / 2, 1, 1],
  error: [],
  dense: [],
};
