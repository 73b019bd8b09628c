/** What the shield's pages say, beside the text that they share with the gate. */
export const ENGLISH = {
  intro: "This site checks new visitors to keep out automated traffic. It takes a moment.",
  cookies: "Your browser did not keep this site's cookie. Please allow cookies for this site and try again.",
  loop: "You passed the check, but the site keeps asking. Please try again later, or tell the site's owner.",
  newTab: "Complete the check in a new tab, then come back here and reload this page.",
  needsScript: "This page needs JavaScript.",
  notSent: "Your form was not sent. After the check, please go back and send it again.",
  denied: "This site does not allow this request.",
};

export type ShieldStrings = typeof ENGLISH;
