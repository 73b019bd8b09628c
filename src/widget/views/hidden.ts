import type { View } from "../view.ts";

/** Shows nothing: adds the proof and the trap to the form. */
export const hiddenView: View = ({ challenge, addField }) => {
  const { field, value, trap } = challenge.hidden as Record<string, string>;
  addField(field, value);
  const trapField = addField(trap);
  return { answer: () => value + trapField.value.slice(0, 1) };
};
