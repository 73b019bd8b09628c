/** Fired at a form, and cancelable, when a script calls its `submit()`. That method fires no event of its own. */
export const SUBMIT_METHOD = "postern-submit-method";

let wrapped = false;

/** Wraps the method on the prototype, once per page: a form with a field named `submit` is sent through there. */
export function announceSubmitMethod(): void {
  const prototype = HTMLFormElement.prototype;
  const { submit, dispatchEvent } = prototype;
  if (wrapped) return;
  wrapped = true;
  prototype.submit = function (this: HTMLFormElement): void {
    if (dispatchEvent.call(this, new Event(SUBMIT_METHOD, { cancelable: true }))) submit.call(this);
  };
}
