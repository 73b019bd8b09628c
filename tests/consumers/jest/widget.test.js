const { act, createElement } = require("react");
const { createRoot } = require("react-dom/client");
const { Captcha } = require("postern/react");

// As docs/testing.md advises.
jest.mock("postern/widget", () => ({}));
globalThis.IS_REACT_ACT_ENVIRONMENT = true;

test("a component renders, and hears the widget's events", async () => {
  const onSolved = jest.fn();
  await act(async () => createRoot(document.body).render(createElement(Captcha, { onSolved })));
  document.querySelector("postern-captcha").dispatchEvent(new CustomEvent("postern-solved", { detail: { pass: "a" } }));
  expect(onSolved.mock.calls).toEqual([["a"]]);
  expect(customElements.get("postern-captcha")).toBeUndefined();
});

test.each(["vue", "next", "graphics", "pictures", "providers"])("postern/%s loads", (entry) => {
  expect(Object.keys(require(`postern/${entry}`))).not.toEqual([]);
});
