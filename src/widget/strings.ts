export const ENGLISH = {
  label: "Security check",
  loading: "Loading…",
  checking: "Checking…",
  solved: "Verified",
  picture: "CAPTCHA picture",
  check: "Check",
  refresh: "New challenge",
  retry: "Try again",
  required: "Please complete the check.",
  expired: "The check has expired. Please try again.",
  offline: "The check could not be loaded.",
};

export type Strings = typeof ENGLISH;
