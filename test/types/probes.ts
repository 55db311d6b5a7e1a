import type { ResultAsync } from "neverthrow";

export declare function kinds<E extends { kind: string }>(
  result: ResultAsync<unknown, E>,
): E["kind"];
export declare function valueOf<T>(result: ResultAsync<T, unknown>): T;
