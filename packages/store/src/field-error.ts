import { InputError } from "@aftershock/base";

/** Bad input that can be laid at one argument or form field. */
export class FieldError extends InputError {
  constructor(
    readonly field: string,
    message: string,
  ) {
    super(message);
  }
}
