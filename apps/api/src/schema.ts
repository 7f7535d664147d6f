import type { GraphQLSchema } from "graphql";
import { guardSchema } from "./graphql/access";
import { boundAnswers } from "./graphql/answer-size";
import { builder } from "./graphql/builder";
import "./graphql/scalars";
// Each feature adds its types and fields to the builder as it loads.
import "./accounts";
import "./changepoints";
import "./collaboration";
import "./covariates";
import "./dashboards";
import "./datasets";
import "./explanations";
import "./jobs";
import "./models/model";
import "./monitors";
import "./named-models";
import "./notifications";
import "./projects";
import "./questions";
import "./runs";
import "./schedules";
import "./sweeps";
import "./teams";
import "./workers";

export const schema: GraphQLSchema = boundAnswers(guardSchema(builder.toSchema()));
