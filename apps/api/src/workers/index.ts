import "./worker";
