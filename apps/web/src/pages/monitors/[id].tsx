export { MonitorPage as default } from "../../monitors/monitor-page";
