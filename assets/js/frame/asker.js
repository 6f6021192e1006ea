// Decides when each panel of a tab is asked, and which answers are still wanted.

/**
 * @typedef {{path: string, reads: string[], untilChange: string[], panes: string[]}} Panel
 * @typedef {{question: string, effort: number}} NextSearch
 * @typedef {{nextSearch?: NextSearch | null}} Answer
 * @typedef {Record<string, unknown>} Request
 * @typedef {{asked?: string, shown?: string, search?: string}} Progress
 */

/**
 * @template {Answer} A
 * @typedef {object} Page
 * @property {() => Panel[]} panels Those of the open tab. The others wait for the first.
 * @property {(panel: Panel) => Request} values All that a panel could read, as it is now.
 * @property {(panel: Panel, request: Request) => Promise<A | null>} post Gives null if it fails.
 * @property {(answer: A, isFirst: boolean, request: Request) => Promise<void>} show
 */

/** @template {Answer} A */
export class Asker {
  #page;
  /** @type {Map<Panel, Progress>} */
  #progress = new Map();
  /** Counts the first panels' answers, since a better plan changes what is drawn from it. */
  #plans = 0;

  /** @param {Page<A>} page */
  constructor(page) {
    this.#page = page;
  }

  /** Asks each panel for which something has changed. */
  refresh() {
    const [first, ...others] = this.#page.panels();
    if (!first) return;
    const isAnswered = this.#of(first).shown === this.#question(first);
    for (const panel of isAnswered ? [first, ...others] : [first]) {
      if (this.#of(panel).asked !== this.#question(panel)) this.#ask(panel);
    }
  }

  /**
   * @param {Panel} panel
   * @param {number} [effort]
   */
  async #ask(panel, effort = 0) {
    const [progress, request] = [this.#of(panel), this.#request(panel)];
    const [question, search] = [this.#question(panel), progress.search];
    progress.asked = question;
    const answer = await this.#page.post(panel, { ...request, effort });
    const isAwaitedSearch = effort > 0 && progress.search === search;
    if (isAwaitedSearch) progress.search = undefined;
    if (!answer) {
      if (progress.asked === question) progress.asked = undefined;
    } else if (question === this.#question(panel)) {
      const isFirst = panel === this.#page.panels()[0];
      this.#searchOn(panel, request, answer.nextSearch);
      await this.#page.show(answer, isFirst, request);
      progress.shown = question;
      this.#plans += Number(isFirst);
      if (isFirst) this.refresh();
    } else if (isAwaitedSearch && request.revision === this.#request(panel).revision) {
      // The user looks at another part of the same plan by now. The server has kept the better one.
      this.#ask(panel);
    }
  }

  /**
   * Starts the longer search that an answer calls for, unless it is under way.
   * @param {Panel} panel
   * @param {Request} request
   * @param {NextSearch | null | undefined} next
   */
  #searchOn(panel, { revision }, next) {
    const [progress, search] = [this.#of(panel), next ? JSON.stringify([revision, next]) : undefined];
    if (search === progress.search) return;
    progress.search = search;
    if (next) this.#ask(panel, next.effort);
  }

  /**
   * @param {Panel} panel
   * @returns {Request}
   */
  #request(panel) {
    const values = this.#page.values(panel);
    return Object.fromEntries(panel.reads.map((name) => [name, values[name]]));
  }

  /**
   * @param {Panel} panel
   * @returns {string} All that the panel's answer depends on.
   */
  #question(panel) {
    const followsPlan = panel !== this.#page.panels()[0] && panel.reads.includes("scenario");
    return JSON.stringify([this.#request(panel), followsPlan && this.#plans]);
  }

  /**
   * @param {Panel} panel
   * @returns {Progress}
   */
  #of(panel) {
    const progress = this.#progress.get(panel) ?? {};
    this.#progress.set(panel, progress);
    return progress;
  }
}
