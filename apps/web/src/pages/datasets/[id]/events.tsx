export { EventsPage as default } from "../../../datasets/events-page";
