export { ChannelsPage as default } from "../../../notifications/channels-page";
