export { MembersPage as default } from "../../../teams/members-page";
