export { drawingOf } from "./drawing";
export { type Drawing, framed, USUAL_HEIGHT } from "./frame";
export { svgFile } from "./svg-file";
