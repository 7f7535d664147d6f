export type { OidcSettings } from "./accounts/oidc";
export { type Api, createApi } from "./create-api";
export type { ApiOptions } from "./services";
