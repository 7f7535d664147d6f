import "../styles.css";

export { App as default } from "../shell/app";
