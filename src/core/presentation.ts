import type { Challenge, Presentation } from "./challenge.ts";

const UNDESCRIBED: Presentation = Object.freeze({});

/** What a kind says about how it is shown. */
export const presentationOf = (challenge: Challenge): Presentation => challenge.presentation ?? UNDESCRIBED;

/**
 * The text of the buttons that switch from `shown` to the other kinds on offer, by name, for the kinds that bring
 * their own. Usually none does; it then gives undefined at once, so that issuing has nothing to await.
 */
export function alternativeLabels(
  offered: readonly Challenge[],
  shown: Challenge,
  locale: string,
): Promise<Record<string, string>> | undefined {
  const labelled = offered.filter((kind) => kind.switchLabel && kind !== shown);
  if (labelled.length === 0) return undefined;
  const labels = labelled.map(async (kind) => [kind.name, await kind.switchLabel?.(locale)]);
  return Promise.all(labels).then(Object.fromEntries);
}
