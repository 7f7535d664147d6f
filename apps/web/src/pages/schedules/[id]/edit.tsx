export { EditSchedulePage as default } from "../../../schedules/edit-schedule-page";
