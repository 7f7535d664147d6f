import "./cancel-job";
import "./delete-job";
import "./evaluation";
import "./job";
import "./simulation";
import "./start-evaluation";
import "./start-simulation";
