// The settings page: shows the fields of the chosen service, and keeps the preview in step with the form.
(() => {
  const field = (name) => document.getElementById(`postern-${name}`);

  function showServiceFields() {
    for (const row of document.querySelectorAll("#postern-save tr[data-service]")) {
      const applies = row.dataset.service === field("service").value;
      row.style.display = applies ? "" : "none";
    }
  }
  field("service").addEventListener("change", showServiceFields);
  showServiceFields();

  const test = field("test");
  if (!test) return;

  // A new element, because no vendor can restyle a widget that it has drawn.
  function redrawPreview() {
    const old = test.querySelector(".postern-widget > :last-child");
    const fresh = document.createElement(old.localName);
    const prefix = old.dataset.api ? "data-" : "";
    for (const name of ["class", "data-api", `${prefix}sitekey`, `${prefix}action`]) {
      if (old.hasAttribute(name)) fresh.setAttribute(name, old.getAttribute(name));
    }
    const options = { theme: field("theme").value, size: field("size").value, lang: field("language").value };
    for (const [name, value] of Object.entries(options)) {
      if (value) fresh.setAttribute(prefix + name, value.trim().replaceAll("_", "-"));
    }
    old.replaceWith(fresh);
  }
  for (const name of ["theme", "size", "language"]) field(name).addEventListener("change", redrawPreview);

  // A widget that has failed holds its form back, but the test is what can say why it failed.
  test.addEventListener("postern-state", ({ detail }) => {
    test.elements.postern_test.formNoValidate = detail.state === "error";
  });
})();
