export { NotFound as default } from "../graphql/loaded";
