import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { readFileSync } from 'node:fs';

/** The studio as a person meets it: by the names and roles of what is on screen. */
export class Studio {
  constructor(readonly page: Page) {}

  get inspector() {
    return this.page.getByRole('complementary', { name: 'Inspector' });
  }

  button(name: string | RegExp, within: Page | Locator = this.page) {
    return within.getByRole('button', { name, exact: true });
  }

  field(label: string, within: Page | Locator = this.page) {
    return within.getByLabel(label, { exact: true });
  }

  /** By kind and name, such as "role Buyer". */
  node(name: string) {
    return this.page.locator('.react-flow__node').and(this.page.getByLabel(new RegExp(`^${name}(,|$)`)));
  }

  edge(description: string) {
    return this.page.locator('.react-flow__edge').and(this.page.getByLabel(description, { exact: true }));
  }

  async view(name: string) {
    await this.page.getByRole('link', { name }).click();
    await expect(this.page.getByRole('heading', { level: 1 })).toHaveText(name);
  }

  async choose(name: string | RegExp) {
    await this.page.getByRole('main').getByRole('radio', { name, exact: true }).click();
  }

  async depth(depth: number) {
    await this.page.getByRole('radio', { name: `Depth ${depth}: enforce` }).click();
  }

  /** Opens a picker, types, and takes the first match. */
  async pick(opener: Locator | string, text: string) {
    await (
      typeof opener === 'string' ? this.page.getByRole('button', { name: opener, exact: true }) : opener
    ).click();
    await this.typeInPicker(text);
  }

  async typeInPicker(text: string) {
    const search = this.page.getByRole('dialog').getByRole('combobox');
    await search.fill(text);
    await expect(
      this.page.getByRole('dialog').getByRole('option', { selected: true }).filter({ hasText: text }).first(),
    ).toBeVisible();
    await search.press('Enter');
    await expect(search).toBeHidden();
  }

  async enter(label: string, text: string, within: Page | Locator = this.page) {
    await this.field(label, within).fill(text);
    await this.field(label, within).press('Enter');
  }

  /** Names the node that was just added. */
  async name(text: string) {
    await expect(this.field('Node name')).toBeFocused();
    await this.enter('Node name', text);
    await expect(this.field('Node name')).toBeHidden();
  }

  async centreOf(target: Locator) {
    await target.hover({ trial: true });
    const { x, y, width, height } = (await target.boundingBox())!;
    return { x: x + width / 2, y: y + height / 2 };
  }

  /** Drags from a node's grip to another node, or by an offset, and keeps the button down. */
  async pull(from: string, to: string | [number, number]) {
    const end = typeof to === 'string' ? await this.centreOf(this.node(to)) : undefined;
    const start = await this.centreOf(this.node(from).locator('.grip'));
    await this.page.mouse.move(start.x, start.y);
    await this.page.mouse.down();
    await this.page.mouse.move(end?.x ?? start.x + Number(to[0]), end?.y ?? start.y + Number(to[1]), {
      steps: 5,
    });
  }

  async connect(from: string, to: string | [number, number]) {
    await this.pull(from, to);
    await this.page.mouse.up();
  }

  async newModel() {
    await this.button('Models').click();
    await this.button('New model').click();
    await expect(this.page.getByText('Draw the organisation')).toBeVisible();
  }

  async example(name: string) {
    await this.button('Models').click();
    await this.page
      .getByRole('region', { name: 'Examples' })
      .getByRole('button', { name: new RegExp(`^${name}`) })
      .click();
    await expect(this.page.getByRole('dialog')).toBeHidden();
    await expect(this.field('Model name')).toHaveValue(name);
  }

  /** Gives files, by name and content, to the file picker that a button opens. */
  async upload(files: Record<string, string | Buffer>, opener: Locator = this.button('Import')) {
    const chooser = this.page.waitForEvent('filechooser');
    await opener.click();
    await (
      await chooser
    ).setFiles(
      Object.entries(files).map(([name, content]) => ({
        name,
        mimeType: 'text/plain',
        buffer: Buffer.from(content),
      })),
    );
  }

  async open(files: Record<string, string | Buffer>) {
    await this.upload(files);
    await this.button('Open as a new model').click();
    await expect(this.page.getByRole('dialog')).toBeHidden();
  }

  async download(opener: Locator) {
    const download = this.page.waitForEvent('download');
    await opener.click();
    return readFileSync(await (await download).path(), 'utf8');
  }

  async exportAs(format: string) {
    await this.button('Export').click();
    return this.download(this.page.getByRole('menuitem', { name: format }));
  }

  async exported() {
    return JSON.parse(await this.exportAs('Model file'));
  }

  async saved() {
    await expect(this.page.getByText('Saved', { exact: true })).toBeVisible();
  }
}

/** Every test starts on a first visit, and fails on any error in the page, a breach of its security policy included. */
export const test = base.extend<{ studio: Studio }>({
  async studio({ page }, use) {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.goto('/');
    const studio = new Studio(page);
    await studio.saved();
    await use(studio);
    expect(errors).toEqual([]);
  },
});

export { expect };
