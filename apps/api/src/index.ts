export type { OidcSettings } from "./accounts/oidc-settings";
export { type Api, createApi } from "./create-api";
export type { ApiOptions } from "./services";
