import "./answer";
import "./question";
import "./start-question";
import "./start-simulation";
import "./combined-study";
