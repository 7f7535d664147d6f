import "./add-panel";
import "./create-dashboard";
import "./dashboard";
import "./delete-dashboard";
import "./panel";
import "./remove-panel";
import "./update-dashboard";
import "./update-panel";
