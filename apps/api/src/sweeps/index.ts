import "./cancel-sweep";
import "./start-sweep";
import "./sweep";
