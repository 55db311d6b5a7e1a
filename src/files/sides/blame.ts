/** Marks the steps of a copy, move or link that touch only one of its two paths. */
import { withSide } from "../../errors/details.js";
import { mapFailure } from "../../operation/recovery.js";
import type { Steps } from "../../operation/steps.js";

/** A thrown value, as a failure of the source, which errors have as `path`. */
export function blameSource(thrown: unknown): unknown {
  return withSide(thrown, "path");
}

/** A thrown value, as a failure of the destination. */
export function blameDestination(thrown: unknown): unknown {
  return withSide(thrown, "dest");
}

/** Runs steps whose failures are the source's. */
export function onSource<T>(steps: Steps<T>): Steps<T> {
  return mapFailure(steps, blameSource);
}

/** Runs steps whose failures are the destination's. */
export function onDestination<T>(steps: Steps<T>): Steps<T> {
  return mapFailure(steps, blameDestination);
}
