export { type CsvValue, csvLine, csvText, type LineBreak } from "./csv";
export { InputError } from "./input-error";
export { type JobControl, pacer } from "./job-control";
export { describeOptions, type OptionDescription, parseOptions, suggest } from "./options";
export { Random } from "./random";
export { checkedLevels, checkNumber, checkSeed, checkWaitCut, checkWholeNumber } from "./request-checks";
export { parseNameAndSettings, parseSettingValue } from "./settings-text";
export { counted, listNames, quoted } from "./wording";
