export { DiagnosticsPage as default } from "../../../runs/diagnostics/diagnostics-page";
