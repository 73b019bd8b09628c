// The script of the shield's page. It trades the widget's pass for the cookie, and goes on to what was asked for.

const box = document.getElementById("postern-shield") as HTMLElement;
const { pass: passAddress = "", field = "", onward, cookies, loop, offline, retry } = box.dataset;

const RELOADS = "postern-shield-reloads";
/** Milliseconds. A page that is back this soon after a reload was refused in spite of its pass. */
const SOON = 15_000;
const MAX_RELOADS = 2;

/** How many times running this address has come back as the challenge page. */
function countReloads(): number {
  try {
    const { address, at, count } = JSON.parse(sessionStorage.getItem(RELOADS) ?? "{}");
    return address === location.href && Date.now() - at < SOON ? count : 0;
  } catch {
    // With nowhere to count, one reload is all that can be seen.
    const [navigation] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
    return navigation?.type === "reload" ? MAX_RELOADS : 0;
  }
}

let reloads = countReloads();

/** Puts a message in place of the widget, which then does no more work until the visitor asks for it. */
function stop(message = offline): void {
  const problem = Object.assign(document.createElement("p"), { className: "problem", textContent: message });
  problem.setAttribute("role", "alert");
  const button = Object.assign(document.createElement("button"), { textContent: retry });
  const { attributes } = box.firstElementChild as Element;
  button.addEventListener("click", () => {
    reloads = 0;
    const widget = document.createElement("postern-captcha");
    for (const name of ["action", "endpoint", "lang"])
      widget.setAttribute(name, attributes.getNamedItem(name)?.value ?? "");
    box.replaceChildren(widget);
  });
  box.replaceChildren(problem, button);
}

function goOn(): void {
  if (onward === "stay") return;
  try {
    sessionStorage.setItem(RELOADS, JSON.stringify({ address: location.href, at: Date.now(), count: reloads + 1 }));
  } catch {
    // countReloads does without.
  }
  // A reload keeps the fragment, and the body of a post. The form's own submit may be hidden by a field of that name.
  if (onward === "submit") HTMLFormElement.prototype.submit.call(box.parentElement?.querySelector("form#postern-kept"));
  else location.reload();
}

async function enter(pass: string): Promise<void> {
  const ask = async (init?: RequestInit): Promise<{ ok: boolean; message?: string }> =>
    (await fetch(passAddress, init)).json();
  const traded = await ask({ method: "POST", body: new URLSearchParams({ [field]: pass }) });
  if (!traded.ok) stop(traded.message);
  else if ((await ask()).ok) goOn();
  else stop(cookies);
}

box.addEventListener("postern-solved", (event) => enter((event as CustomEvent).detail.pass).catch(() => stop()));
if (!navigator.cookieEnabled) stop(cookies);
else if (reloads >= MAX_RELOADS) stop(loop);

export {};
