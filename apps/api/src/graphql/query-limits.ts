import { ApolloArmor } from "@escape.tech/graphql-armor";
import type { ParseOptions, ValidationRule } from "graphql";
import { LIMITS } from "../limits";

export const PARSE_OPTIONS: ParseOptions = { maxTokens: LIMITS.queryTokens };

/** These bound a document before it runs. The lengths of lists are known only then: see `boundAnswers`. */
export const QUERY_LIMITS: ValidationRule[] = new ApolloArmor({
  maxDepth: { n: LIMITS.queryDepth, flattenFragments: true },
  maxAliases: { n: LIMITS.queryAliases, allowList: [] },
  maxDirectives: { n: LIMITS.queryDirectives },
  costLimit: { maxCost: LIMITS.queryCost, depthCostFactor: 1 },
  maxTokens: { enabled: false },
  blockFieldSuggestion: { enabled: false },
}).protect().validationRules;
