/** What the widget itself says. `{0}` and `{1}` stand for numbers or a time. */
export const WIDGET = {
  label: "Security check",
  start: "I am not a robot",
  loading: "Loading…",
  checking: "Checking…",
  waiting: "Please wait {0} s",
  solved: "Verified",
  picture: "CAPTCHA picture",
  check: "Check",
  play: "Play the sound",
  pick: "Row {0}, icon {1}",
  refresh: "New challenge",
  retry: "Try again",
  offline: "The check could not be loaded.",
  mediaFailed: "The picture or sound is not available. Please try another check.",
  retryAt: "Next attempt at {0}.",
  close: "Close",
  missing: "Please complete the check.",
  expired: "The check has expired. Please try again.",
  // The buttons that switch to another kind, by its name.
  image: "Show a picture",
  math: "Show a sum",
  audio: "Listen instead",
  question: "Answer a question",
  icons: "Pick icons",
  work: "Check automatically",
  wait: "Wait instead",
};

/** What only the server says: the other refusals by reason, the prompts by kind, and the challenge page. */
export const SERVER = {
  wrong: "That answer was not right. Please try again.",
  spent: "This check was already used. Please try again.",
  invalid: "The check could not be read. Please try again.",
  mismatch: "The check does not belong to this form. Please try again.",
  "too-fast": "That was too quick. Please wait a moment and try again.",
  "low-score": "The check was not passed. Please try again.",
  "rate-limited": "Too many attempts. Please wait and try again.",
  unavailable: "The check is unavailable just now. Please try again shortly.",
  misconfigured: "The check is not set up correctly. Please tell the site's owner.",
  imagePrompt: "Type the characters in the picture",
  mathPrompt: "Solve the sum in the picture",
  audioPrompt: "Type the digits that you hear",
  iconsPrompt: "In each row, pick the icon that appears least often",
  hiddenPrompt: "No action is needed",
  waitPrompt: "Wait a moment, then send the form",
  pageTitle: "One more step",
  pageIntro: "Please complete this check to continue.",
  pageKept: "What you typed has been kept.",
  pageFiles: "Files could not be kept. Please choose them again.",
  pageTooLong: "What you entered is too long to keep here. Please go back, complete the check and send it again.",
  pageContinue: "Continue",
};

/** One language's whole text. */
export type Translation = typeof WIDGET & typeof SERVER;
