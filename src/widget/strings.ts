export const ENGLISH = {
  label: "Security check",
  loading: "Loading…",
  checking: "Checking…",
  solved: "Verified",
  picture: "CAPTCHA picture",
  check: "Check",
  play: "Play the sound",
  pick: "Row {0}, icon {1}",
  image: "Show a picture",
  math: "Show a sum",
  audio: "Listen instead",
  question: "Answer a question",
  icons: "Pick icons",
  refresh: "New challenge",
  retry: "Try again",
  required: "Please complete the check.",
  expired: "The check has expired. Please try again.",
  offline: "The check could not be loaded.",
};

export type Strings = typeof ENGLISH;
