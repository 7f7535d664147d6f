import { replaceFlags } from "../format/flags";

const CONTROLS: Record<string, string | undefined> = {
  "--holidays": "“Holidays” in the dataset’s Calendar",
  "--timezone": "the time zone in the dataset’s Calendar",
  "--unobserved": "the dataset’s Calendar, under “Unobserved spans”:",
  "--assume": "the fields for the covariates",
  "--covariates": "the dataset’s Covariates",
  "--at": "“Start”",
  "--due": "“Late after”",
  "--ends": "“Sequences end” ticked",
  "--closing-mark": "“Closing marks”",
  "--magnitudes": "“Magnitudes”",
  "--refit": "“Refit to all events”",
};

/** A forecast's message, with the page's controls in place of the command line's flags. */
export function inPageTerms(message: string): string {
  return replaceFlags(message, (flag) => CONTROLS[flag]);
}
