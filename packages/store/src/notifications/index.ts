export * from "./notify";
export { notifyOfAction } from "./work-notices";
