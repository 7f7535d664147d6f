import "./cancel-job";
import "./delete-job";
import "./job";
import "./processes";
