import { InputError } from "@aftershock/base";

/** Bad input in one particular argument or form field. */
export class FieldError extends InputError {
  constructor(
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}
