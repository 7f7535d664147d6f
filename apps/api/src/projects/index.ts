import "./create-project";
import "./project";
import "./update-project";
