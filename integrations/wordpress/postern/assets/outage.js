// Postern's widget holds a form back until it has a pass. Where the owner lets forms through in an outage, it must not.
// This opens nothing by itself: WordPress asks the server whether it is really down.
document.addEventListener("postern-error", ({ target, detail }) => {
  const isOutage = detail.reason === "offline" || detail.reason === "unavailable";
  if (isOutage && target.hasAttribute("data-open-in-outage")) target.setAttribute("disabled", "");
});
