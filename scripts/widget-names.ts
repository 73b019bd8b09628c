/**
 * Members that only the modules directly in src/widget use, and that widget.js has under shorter names. A name that is
 * missing here merely costs bytes. Never list one that those modules also use on the DOM, a reply of the gate, a view
 * or the element itself, or as a computed key. The most used come first.
 */
const NAMES = `
  flow settings link view watch load cause interactive frame manual cheap running guard render read sent held restart
  update repair noteSent noteRead doublePress requestFinished filledTrap outgoing unsure resume checkExpiry choose giveUp
  leaving askStatus emit ownStrings wording holder adopt advance answerInForm attach awaitsVisitor challengeUrl changed clearView complete
  computing concealed confirm detach explain fetchChallenge fieldValue follow forget inDoubt inUse isProblem
  keepingFocus listen loadLanguage nextPass obtainPass removeFields repeats sendAnswer setToken setTrap show stop waitLeft
  open close event button checkbox reserve expired presentation`
  .trim()
  .split(/\s+/);

// The letters that the minifier gives to variables compress best.
const LETTERS = [..."etnriaosclufpmhgvybxSCwTEDOkAjMNPFILRzBVHUWGKqJYXZQ"];
const SHORT = [...LETTERS, ...LETTERS.flatMap((first) => LETTERS.slice(0, 3).map((second) => first + second))];

/** Options of esbuild that shorten those names, in the same way in each file. */
export const SHORTEN_NAMES = {
  mangleProps: new RegExp(`^(?:${NAMES.join("|")})$`),
  mangleCache: Object.fromEntries(NAMES.map((name, index) => [name, SHORT[index]])),
};
