import "./change-points";
import "./detector";
import "./slice-dataset";
import "./start-change-point-search";
