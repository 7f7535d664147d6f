import "./cancel-job";
import "./delete-job";
import "./job";
import "./simulation";
import "./start-simulation";
