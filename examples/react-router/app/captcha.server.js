import { createGate, createGuard } from "postern";

let guard;
// Made at the first request, so that the build needs no secret.
function getGuard() {
  guard ??= createGuard(createGate({ trustProxy: 1 }), { onFailure: "observe" });
  return guard;
}

/** The loader and the action of the route "captcha/*". */
export async function serveCaptcha({ request }) {
  const { response } = await getGuard().handle(request);
  return response ?? new Response(null, { status: 404 });
}

/** Spends the form's token. Call it in an action, before the form is read. */
export async function verify(request, action) {
  const { verdict } = await getGuard().route({ action }).check(request);
  return verdict;
}
