/** Compiles if a program that reads a `Released` can be given a `Now`. */
export type Gives<Now extends Released, Released> = Now;

/** Compiles if a `Released` that a program wrote is still a `Now`. */
export type Takes<Now, Released extends Now> = Released;

/** Compiles if `Now` still has these fields. The two checks above overlook the loss of an optional one. */
export type Has<Now, Fields extends keyof Now> = Fields;
