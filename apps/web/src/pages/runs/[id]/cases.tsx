export { RunCasesPage as default } from "../../../cases/run-cases-page";
