import { existsSync } from "node:fs";
import { assertEquals } from "@std/assert";
import { it } from "@std/testing/bdd";
import { pages, readPage, ROOT } from "./page.ts";

const withoutBlocks = (markdown) => markdown.replaceAll(/^(`{3,}).*\n[^]*?^\1$/gm, "");

/** The anchors that GitHub makes of a page's headings. */
function anchorsOf(url) {
  const headings = withoutBlocks(readPage(url)).match(/(?<=^#+ ).*/gm);
  return headings.map((text) => text.toLowerCase().replaceAll(/[^\w -]/g, "").replaceAll(" ", "-"));
}

function leadsSomewhere(link, page) {
  const url = new URL(link, new URL(page, ROOT));
  return existsSync(url) && (!url.hash || anchorsOf(url).includes(url.hash.slice(1)));
}

it("every link within the project leads to a file, and to a heading of it", () => {
  const broken = [...pages(), "CHANGELOG.md"].flatMap((page) => {
    const links = withoutBlocks(readPage(page)).match(/(?<=\]\()(?!https:)[^)]+/g) ?? [];
    return links.filter((link) => !leadsSomewhere(link, page)).map((link) => `${page}: ${link}`);
  });
  assertEquals(broken, []);
});
