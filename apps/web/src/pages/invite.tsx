export { InvitePage as default } from "../accounts/invite-page";
