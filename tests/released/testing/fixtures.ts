import { readFileSync } from "node:fs";
import { productPath } from "@aftershock/base/installation";

export function fixturePath(name: string, release = "0.1.0"): string {
  return productPath("tests/released/fixtures", release, name);
}

export function readFixture<Content>(name: string): Content {
  return JSON.parse(readFileSync(fixturePath(name), "utf8"));
}
