import { saveUpload } from "@aftershock/store";
import { Router } from "express";
import { requireAccess, requireStorable } from "../graphql/access";
import { Context } from "../graphql/context";
import { ApiError } from "../graphql/errors";
import { LIMITS } from "../limits";
import type { Services } from "../services";

/** `POST /uploads?projectId=ID&name=FILE`, with the file itself as the body. It answers `{id, name, size}`. */
export function uploadRoute(services: Services): Router {
  return Router().post("/", async (request, response) => {
    const context = await Context.of(services, request, response);
    requireAccess(context, "member", true);
    const { projectId, name } = request.query;
    if (typeof projectId !== "string" || typeof name !== "string" || request.is("multipart")) {
      throw new ApiError("BAD_REQUEST", "Send the file itself as the body, to /uploads?projectId=ID&name=FILE.");
    }
    requireStorable("name", name);
    await context.require("project:edit", projectId, "projectId");
    if (Number(request.headers["content-length"]) > LIMITS.uploadBytes) {
      response.setHeader("Connection", "close");
      throw new ApiError("LIMIT_EXCEEDED", `A file may have ${LIMITS.uploadBytes} bytes. Gzip or split it.`);
    }
    const fields = { projectId, name, createdById: context.principal.userId };
    const { id, size } = await saveUpload(services.store, fields, request, LIMITS.uploadBytes);
    response.status(201).json({ id, name, size });
  });
}
