// The page, by the names that a user sees.

import { expect, type Download, type FileChooser, type Locator, type Page } from "@playwright/test";

export class Lab {
  readonly status: Locator;
  readonly script: Locator;
  readonly ladder: Locator;
  readonly library: Locator;
  readonly selectedRow: Locator;
  readonly title: Locator;
  readonly ownCards: Locator;

  constructor(
    readonly page: Page,
    readonly site: string,
  ) {
    this.status = page.getByRole("status");
    this.script = page.getByRole("textbox", { name: "Script" });
    this.ladder = page.getByRole("listbox", { name: "Ladder" });
    this.library = page.getByRole("navigation", { name: "Library" });
    this.selectedRow = this.ladder.getByRole("option", { selected: true });
    this.title = page.getByRole("heading", { level: 1 });
    this.ownCards = this.library.locator('a[href^="#/card/mine/"]');
  }

  async open(id: string): Promise<void> {
    await this.page.goto(`${this.site}#/card/${id}`);
    await expect(this.page).toHaveTitle(new RegExp(`^${id} `));
    await expect(this.status).toHaveText("Ready");
  }

  /** Opens a card and replaces its text. */
  async openWith(text: string): Promise<void> {
    await this.open("q781/1.5");
    await this.write(text);
  }

  /** Makes one of My cards, with no steps. */
  async startCard(title: string, level: string): Promise<void> {
    await this.page.goto(this.site);
    await this.press("New card");
    await this.page.getByLabel("Title").fill(title);
    await this.choose("Level", level);
    await this.press("Create");
    await expect(this.script).toContainText(title);
    await expect(this.ladder).toBeVisible();
  }

  async newCard(text: string): Promise<void> {
    await this.startCard("Untitled card", "MTP level 2");
    await this.write(text);
  }

  async openFiles(files: Parameters<FileChooser["setFiles"]>[0]): Promise<void> {
    await this.page.goto(`${this.site}#/mine`);
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.press("Open files…")]);
    await chooser.setFiles(files);
  }

  async write(text: string): Promise<void> {
    await this.script.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  panel(name: string): Locator {
    return this.page.getByRole("region", { name, exact: true });
  }

  row(name: string | RegExp): Locator {
    return this.ladder.getByRole("option", { name });
  }

  line(text: string): Locator {
    return this.script.locator(".cm-line", { hasText: text });
  }

  /** A card's entry in the library. */
  card(id: string): Locator {
    return this.library.locator(`a[href="#/card/${id}"]`);
  }

  /** Shows the cards of the suite whose title has these words. */
  async unfold(title: string): Promise<void> {
    const fold = this.library.getByRole("button", { name: title });
    if ((await fold.getAttribute("aria-expanded")) === "false") await fold.click();
  }

  async press(name: string): Promise<void> {
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  async choose(name: string, choice: string): Promise<void> {
    await this.page.getByRole("combobox", { name, exact: true }).selectOption(choice);
  }

  async runTo(status: string): Promise<void> {
    await this.press("Run");
    await expect(this.status).toHaveText(status);
  }

  async download(button: string): Promise<Download> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(button)]);
    return download;
  }
}
