export { type LoadOptions, loadModel } from "./load-model.js";
export { type DataOptions, data, type TimeSeries } from "./series.js";
