export type { Figure } from "./figure.js";
export { compareFigure, fitFigure, runFigure } from "./figures.js";
export { renderSvg } from "./svg.js";
