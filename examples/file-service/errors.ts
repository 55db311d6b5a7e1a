/** All that a client can be told. This file needs no Node, so a client in a browser can share it. */
import * as t from "io-ts";
import { defineErrors } from "kindfs/errors";

export const ServiceError = defineErrors({
  BadName: { message: "that is not the name of a file" },
  Forbidden: { message: "that file is out of bounds" },
  NoFile: { message: "there is no such file" },
  BadMethod: { message: "use GET or PUT" },
  TooLarge: { fields: { maxBytes: t.number }, message: (e) => `the limit is ${e.maxBytes} bytes` },
  TryLater: { message: "try again later" },
  Full: { message: "the disk is full" },
  Failed: { message: "the service failed" },
});
