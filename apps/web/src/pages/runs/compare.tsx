export { ComparePage as default } from "../../runs/compare/compare-page";
