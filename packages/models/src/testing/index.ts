export { fitted, withLastLaw } from "../spatial/testing/fitted";
export { integrateByBruteForce } from "./brute-force";
export { burstyLog, mapSequences, mapTimes, nonFiniteNumbers, splitInOrder, streamOf } from "./sample-logs";
