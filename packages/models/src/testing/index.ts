export { fitted, withLastLaw } from "../spatial/testing/fitted";
export { burstyLog, mapSequences, mapTimes, nonFiniteNumbers, splitInOrder, streamOf } from "./sample-logs";
