export { ReplayPage as default } from "../../../../monitors/replays";
