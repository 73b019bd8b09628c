import { type Command, table } from "./command.ts";
import { DATA_FLAGS, JSON_FLAG, report, withDatabase } from "./data.ts";

export const adminReset: Command = {
  name: "admin reset",
  operands: [],
  summary: "Make a new password for the console",
  flags: { ...DATA_FLAGS, json: JSON_FLAG },
  run: (input) =>
    withDatabase(input, { create: false }, async ({ sql }) => {
      const { resetAdmin } = await import("../server/console/admin.ts");
      const { user, password } = await resetAdmin(sql);
      const rows = table([
        ["User:", user],
        ["Password:", password],
      ]);
      report(input, { user, password }, `The old password no longer works. Sign in with:\n\n${rows}`);
    }),
};
