import { PRODUCT_VERSION } from "@aftershock/base/installation";
import { MOST_ACTIVE_WORK, needsSetup, PASSWORD_LENGTH } from "@aftershock/store";
import { builder } from "../graphql/builder";
import { LIMITS } from "../limits";
import type { Services } from "../services";
import type { OidcSettings } from "./oidc-settings";

const OidcProviderType = builder.objectRef<OidcSettings>("OidcProvider").implement({
  description: "An OpenID Connect provider that people can sign in with.",
  fields: (t) => ({
    name: t.exposeString("name", { description: "What to call it on the button." }),
    url: t.string({
      description:
        "Where to send the browser. Add `?next=PATH` to come back there, and `invitation=TOKEN` to accept one.",
      resolve: (_, __, { baseUrl }) => `${baseUrl}/auth/oidc`,
    }),
  }),
});

const ServerType = builder.objectRef<Services>("Server").implement({
  description: "What anyone may know of this server.",
  fields: (t) => ({
    version: t.string({ description: "The release of Aftershock.", resolve: () => PRODUCT_VERSION }),
    engine: t.string({ description: "`temporal` or `embedded`.", resolve: ({ engine }) => engine.kind }),
    needsSetup: t.boolean({
      description: "Whether the first account has yet to be created, with the link that the server printed.",
      resolve: (_, __, { db }) => needsSetup(db),
    }),
    oidc: t.field({
      type: OidcProviderType,
      nullable: true,
      description: "The single sign-on provider, if there is one.",
      resolve: ({ oidc }) => oidc,
    }),
    sendsEmail: t.boolean({
      description: "Whether its operator has given it a mail server, which email channels need.",
      resolve: ({ sending }) => sending.mail !== undefined,
    }),
    limits: t.field({
      type: "JSON",
      description: "The limits in force, by name.",
      resolve: () => ({ ...LIMITS, activeWork: MOST_ACTIVE_WORK, shortestPassword: PASSWORD_LENGTH.least }),
    }),
  }),
});

builder.queryField("server", (t) =>
  t.field({
    type: ServerType,
    access: "public",
    description: "This server.",
    resolve: (_, __, { services }) => services,
  }),
);
