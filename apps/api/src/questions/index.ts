import "./answer";
import "./start-question";
