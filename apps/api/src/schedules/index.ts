import "./create-schedule";
import "./delete-schedule";
import "./firing";
import "./record";
import "./run-schedule-now";
import "./schedule";
import "./update-schedule";
