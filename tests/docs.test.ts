import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { REASONS } from "../src/core/verdict.ts";

const filesIn = (folder, name) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => name.test(file))
    .map((file) => join(folder, file));

const proseOf = (page) => readFileSync(page, "utf8").replace(/^```.*?^```/gms, "");

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  const slugs = [...proseOf(page).matchAll(/^#+ (.+)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

/** The codes in the first column of the table under a heading of docs/troubleshooting.md. */
function codesUnder(heading) {
  const section = proseOf("docs/troubleshooting.md")
    .split(/^## /m)
    .find((text) => text.startsWith(heading));
  return [...section.matchAll(/^\| `([^`]+)`/gm)].map(([, code]) => code).sort();
}

test.each(["README.md", "CONTRIBUTING.md", "SECURITY.md", ...filesIn("docs", /\.md$/)])(
  "the links in %s resolve",
  (page) => {
    const links = [
      ...proseOf(page)
        .replace(/`[^`]*`/g, "")
        .matchAll(/\]\((?![a-z]+:)([^)\s]+)/g),
    ];
    const broken = links
      .map(([, link]) => link)
      .filter((link) => {
        const [path, anchor] = link.split("#");
        const target = path ? join(dirname(page), decodeURI(path)) : page;
        return !existsSync(target) || (anchor && target.endsWith(".md") && !anchorsOf(target).includes(anchor));
      });
    expect(broken).toEqual([]);
  },
);

test("the errors page lists exactly the warning codes in use", () => {
  const calls = filesIn("src", /(?<!\.test)\.ts$/).flatMap((file) => [
    ...readFileSync(file, "utf8").matchAll(/(?<!function )\bwarnOnce\(\s*([^,]+),/g),
  ]);
  const codes = calls.map(([, code]) => code.replace(/["`]/g, "").replace(/\$\{.*\}/, "…"));
  expect(codesUnder("Warnings")).toEqual([...new Set(codes)].sort());
});

test("the errors page lists exactly the reasons", () => {
  expect(codesUnder("Reasons")).toEqual(REASONS.toSorted());
});
