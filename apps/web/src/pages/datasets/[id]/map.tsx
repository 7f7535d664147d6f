export { EventMapPage as default } from "../../../spatial/event-map-page";
