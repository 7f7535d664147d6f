import "./start-analysis";
