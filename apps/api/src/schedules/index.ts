import "./create-schedule";
import "./delete-schedule";
import "./firing";
import "./run-schedule-now";
import "./schedule";
import "./update-schedule";
