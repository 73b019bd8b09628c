import first from "./ar-it.ts";
import second from "./ja-zh.ts";

export default { ...first, ...second };
