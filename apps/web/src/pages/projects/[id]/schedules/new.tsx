export { NewSchedulePage as default } from "../../../../schedules/new-schedule-page";
