// What a gate serves as place.js: loads the widget and places it as the script's own query says.
import { holdEarlySubmits } from "./early-submit.ts";
import { place } from "./place.ts";

const ATTRIBUTES = ["action", "mode", "theme", "size", "lang", "name", "sitekey"];

const { searchParams } = new URL(import.meta.url);
const given = (name: string): string | undefined => searchParams.get(name) || undefined;

holdEarlySubmits();
import(new URL("widget.js", import.meta.url).href);
place({
  form: given("form"),
  submit: given("submit"),
  match: Number(given("match")),
  tag: given("tag"),
  class: given("class"),
  attributes: Object.fromEntries(ATTRIBUTES.map((name) => [name, given(name)])),
});
