import { writeFileSync } from "node:fs";
import { productPath } from "@aftershock/base/installation";
import { printSchema } from "graphql";
import { schema } from "../src/schema";

writeFileSync(productPath("schema.graphql"), `${printSchema(schema)}\n`);
