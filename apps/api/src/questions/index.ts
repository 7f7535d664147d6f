import "./answer";
import "./start-question";
import "./start-simulation";
