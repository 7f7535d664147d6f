export { BacktestPage as default } from "../../../../forecasts/backtests";
