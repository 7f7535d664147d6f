export { TeamsPage as default } from "../../teams/teams-page";
