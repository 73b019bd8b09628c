/** After one success, no challenge for ten minutes. */
export const GUESTBOOK = { action: "sign", remember: 600 };
