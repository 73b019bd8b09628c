/** `widget` is markup. `received` is the message that was just sent, if there is one. */
export function contactPage(framework: string, widget: string, received?: unknown): string;
