import "./catalogue";
import "./explanation";
import "./influence-by-mark";
