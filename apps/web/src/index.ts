export { createWebHandler, type WebHandler } from "./server/handler";
