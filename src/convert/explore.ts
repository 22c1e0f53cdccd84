/** Finds what there is to do in a playground, and does it twice. */

import type { LaunchOptions } from "../../driver/index.ts";
import { messageOf } from "../../driver/utils/errors.ts";
import type { SuiteTest } from "../runner/dialects.ts";
import { conclude, giveVerdict } from "../runner/verdict.ts";
import { type Action, Actions, RESTORE, WINDOW_ACTIONS } from "./actions.ts";
import { type Baseline, planBaseline, type Sight, takeSight } from "./baseline.ts";
import { Skipped, type Step, Visit } from "./visit.ts";

/** Its steps are the opening, the actions, a pause after which the picture is taken, and those that may end it. */
interface Recording {
  steps: Step[];
  sight?: Sight;
}

export interface Exploration {
  /** Each step as the two runs saw it. */
  steps: [first: Step, second: Step][];
  baseline?: Baseline;
  hasPage: boolean;
  endsByItself: boolean;
  instructions: string[];
  /** Why, by the source of the action. */
  leftOut: Map<string, string>;
  /** Those of them that went wrong. */
  harmful: Map<string, string>;
}

const MOST_ACTIONS = 20;
const MOST_ROUNDS = 8;

/** Something was learnt that the next round has to heed from its start. */
class Restart extends Error {}

const reasonOf = (error: unknown) => messageOf(error).split("\n")[0] as string;

export class Explorer {
  #withPage = true;
  /** Actions that end the test though their labels do not say so. */
  readonly #enders = new Map<string, Action["ends"]>();
  /** Actions that fail, or make the test fail, and why. */
  readonly #harmful = new Map<string, string>();
  #leftOut = new Map<string, string>();

  constructor(
    private readonly test: SuiteTest,
    private readonly launch: LaunchOptions,
  ) {}

  async explore(): Promise<Exploration> {
    for (let round = 1; ; round++) {
      try {
        const [plan, isExact] = await this.#visit((visit) => this.#scout(visit));
        // What the scout tried and dropped has moved the focus and the scroll position, which a picture shows.
        const first = isExact ? plan : await this.#visit((visit) => this.#repeat(visit, plan, true));
        return await this.#visit((visit) => this.#compare(visit, first));
      } catch (error) {
        if (!(error instanceof Restart)) throw error;
        if (round === MOST_ROUNDS)
          throw new Error(`It went wrong in ${round} explorations. The last: ${error.message}`);
      }
    }
  }

  async #visit<T>(work: (visit: Visit) => Promise<T>): Promise<T> {
    const visit = await Visit.launch(this.test, this.launch);
    try {
      return await work(visit);
    } finally {
      await visit.close();
    }
  }

  /** A step that nobody acts in. A window that goes away in one is the test's own business. */
  async #watch(step: Promise<Step>): Promise<Step> {
    const { ending } = await step;
    if (ending === "quit") throw new Error("The app quits by itself.");
    if (!ending) return step;
    this.#withPage = false;
    throw new Restart("Its window closes by itself.");
  }

  async #act(visit: Visit, action: Action, like?: Step, run = action.run): Promise<Step> {
    try {
      const step = await visit.perform(action, like, run);
      if (like && !isAlike(step, like)) throw new Error("It did not do the same in two runs.");
      if (step.ending === "close" && action.ends) {
        await giveVerdict(visit.body, { action: "pass", notes: "" });
        await conclude(visit.body);
      }
      return step;
    } catch (error) {
      this.#harmful.set(action.source, reasonOf(error));
      throw new Restart(`${action.source}: ${reasonOf(error)}`);
    }
  }

  /** Returns what it did, and whether it did nothing else. */
  async #scout(visit: Visit): Promise<[Recording, boolean]> {
    const { app, body } = visit;
    const steps = [await this.#watch(visit.open(this.#withPage))];
    const { page } = visit;
    this.#withPage = page !== undefined;
    const admission = !page && body.ended && body.log.find(({ text }) => /\bskipp(ed|ing)\b/i.test(text));
    if (admission) throw new Skipped(`It logs: ${admission.text}`);
    this.#leftOut = new Map(this.#harmful);
    const enders: Action[] = [];
    let isExact = true;

    const attempt = async (action: Action, matters = (step: Step) => action.isInput || step.stirred) => {
      if (this.#harmful.has(action.source)) return;
      const ends = this.#enders.get(action.source) ?? action.ends;
      if (ends) return void enders.push({ ...action, ends });
      if (steps.length > MOST_ACTIONS) return void this.#leftOut.set(action.source, "The draft is long enough.");
      const step = await this.#act(visit, action, undefined, action.probe);
      if (step.ending) {
        this.#enders.set(action.source, step.ending);
        throw new Restart(`${action.source} ends the test.`);
      }
      const isKept = action.probe
        ? step.prompts.length > 0 && (step.changes.size > 0 || !steps.some((kept) => isAlike(kept, step)))
        : matters(step);
      if (isKept) steps.push(step);
      else if (!action.probe) this.#leftOut.set(action.source, "Nothing changed.");
      // A probe that is kept was not the real action. One that is dropped has left no trace.
      if (action.probe ? isKept || step.stirred : !isKept) isExact = false;
      if (page && (await app.browserWindow(page).state()).minimized) steps.push(await this.#act(visit, RESTORE));
    };

    const actions = new Actions(this.test.uiSelectors);
    const next = () => actions.next(app, visit.surfaces);
    for (let action = await next(); action; action = await next()) await attempt(action);
    if (page && steps.length === 1) {
      const isHeard = ({ changes }: Step) => [...changes.keys()].some((key) => !key.startsWith("window's"));
      for (const action of WINDOW_ACTIONS) await attempt(action, isHeard);
      for (const { source } of WINDOW_ACTIONS) this.#leftOut.delete(source);
    }
    steps.push(await this.#watch(visit.pause()));
    const sight = await takeSight(visit);
    // The runner closes the window anyway, so quitting shows more.
    for (const action of enders.toSorted((a, b) => Number(b.ends === "quit") - Number(a.ends === "quit"))) {
      if (visit.ending) this.#leftOut.set(action.source, "The test is over by then.");
      else steps.push(await this.#act(visit, action));
    }
    return [{ steps, sight }, isExact];
  }

  /** Without `slowly` it keeps the pace of a script, so that what depends on time comes out differently. */
  async #repeat(visit: Visit, { steps }: Recording, slowly: boolean, atPicture = () => takeSight(visit)) {
    const recording: Recording = { steps: [] };
    for (const [index, earlier] of steps.entries()) {
      const like = slowly ? undefined : earlier;
      if (earlier.action) recording.steps.push(await this.#act(visit, earlier.action, like));
      else recording.steps.push(await this.#watch(index === 0 ? visit.open(this.#withPage, like) : visit.pause(like)));
      if (!earlier.action && index > 0) recording.sight = await atPicture();
    }
    return recording;
  }

  async #compare(visit: Visit, first: Recording): Promise<Exploration> {
    let baseline: Baseline | undefined;
    let endsByItself = false;
    const second = await this.#repeat(visit, first, false, async () => {
      endsByItself = visit.body.ended;
      baseline = first.sight && (await planBaseline(visit, first.sight));
      return undefined;
    });
    return {
      steps: first.steps.map((step, index) => [step, second.steps[index] as Step]),
      instructions: visit.body.instructions.map((line) => visit.generalize(line)),
      ...{ baseline, endsByItself, hasPage: this.#withPage, leftOut: this.#leftOut, harmful: this.#harmful },
    };
  }
}

function isAlike(a: Step, b: Step): boolean {
  const outline = ({ ending, prompts }: Step) => [ending, ...prompts.map(({ answer }) => answer)].join("\n");
  return outline(a) === outline(b);
}
