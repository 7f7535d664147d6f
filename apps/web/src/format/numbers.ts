export {
  formatBytes,
  formatCount,
  formatDifference,
  formatNumber,
  formatPercent,
  formatScore,
  NO_VALUE,
  plural,
} from "@aftershock/report";
