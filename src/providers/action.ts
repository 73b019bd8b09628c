import { isActionName, type OptionChecker } from "../core/options.ts";

/** How a vendor's tokens relate to the gate's actions. Each method takes the gate's action. */
export interface VendorAction {
  /** False if a token may have been made for any action. */
  checked: boolean;
  /** The name to put into the page. */
  rendered(action: string): string;
  /** The names that a token may carry. A site's own script may send the name as it is written. */
  accepted(action: string): string[];
}

/** Checks a provider's `action` option. `toVendorName` replaces what the vendor does not allow in a name. */
export function readAction(
  given: string | false | undefined,
  toVendorName: (name: string) => string,
  check: OptionChecker,
): VendorAction {
  if (given !== undefined && given !== false && !isActionName(given)) {
    check.fail("action", "must be false, or a name of at most 100 letters, digits and _ / . : -");
  }
  const rendered = (action: string): string => toVendorName(given || action);
  return { checked: given !== false, rendered, accepted: (action) => [given || action, rendered(action)] };
}
