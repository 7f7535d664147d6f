import "./detector";
import "./slice-dataset";
