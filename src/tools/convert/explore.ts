/** Finds what there is to do in a playground, and does it twice. */

import type { LaunchOptions } from "../../../driver/index.ts";
import { messageOf } from "../../../driver/internal.ts";
import type { SuiteTest } from "../../suite/catalog/dialects.ts";
import { conclude, giveVerdict } from "../../suite/catalog/verdict.ts";
import { type Action, nameOf } from "./action.ts";
import { Agenda } from "./agenda.ts";
import { type Baseline, planBaseline, type Sight, takeSight } from "./baseline.ts";
import { holds } from "./in-page.ts";
import { OWN_WINDOW } from "./native-actions.ts";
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
  /** Whether a script may need more than Playwright's 30 seconds. */
  isSlow: boolean;
  instructions: string[];
  /** Why, by the name of the action. */
  leftOut: Map<string, string>;
  /** Those of them that went wrong. */
  harmful: Map<string, string>;
}

/** Of those that the playground offers, and again of those that follow from them. */
const MOST_ACTIONS = 20;
const MOST_ROUNDS = 8;
const SLOW_MS = 15_000;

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
  /** How long the last visit had lasted when its window closed with no control pressed. */
  #lifetime?: number;

  constructor(
    private readonly test: SuiteTest,
    private readonly launch: LaunchOptions,
  ) {}

  async explore(): Promise<Exploration> {
    for (let round = 1; ; round++) {
      try {
        const lifetime = this.#lifetime;
        this.#lifetime = undefined;
        if (lifetime) await this.#visit((visit) => this.#idle(visit, 2 * lifetime));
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
    this.#harmful.clear();
    throw new Restart("Its window closes by itself.");
  }

  /** Shows whether the window would have closed anyway, whatever was being done to it. */
  async #idle(visit: Visit, ms: number): Promise<void> {
    await this.#watch(visit.open(true));
    while (Date.now() - visit.began < ms) await this.#watch(visit.pause());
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
      this.#harmful.set(nameOf(action), reasonOf(error));
      throw new Restart(`${nameOf(action)}: ${reasonOf(error)}`);
    }
  }

  /** Returns what it did, and whether it did nothing else. */
  async #scout(visit: Visit): Promise<[Recording, boolean]> {
    const { app, body } = visit;
    const steps = [await this.#watch(visit.open(this.#withPage))];
    const { page } = visit;
    this.#withPage = page !== undefined;
    const admission = !page && body.ended && admissionIn(body.log.map(({ text }) => text));
    if (admission) throw new Skipped(`It logs: ${admission}`);
    this.#leftOut = new Map(this.#harmful);
    const enders: Action[] = [];
    let isExact = true;

    const agenda = await Agenda.of(visit, this.test);
    const isFull = ({ occasion }: Action) =>
      steps.filter(({ action }) => action && !action.occasion === !occasion).length >= MOST_ACTIONS;

    const attempt = async (action: Action) => {
      const name = nameOf(action);
      const leaveOut = (why: string) => void (action.occasion || action.isGuess || this.#leftOut.set(name, why));
      if (this.#harmful.has(name)) return;
      const ends = this.#enders.get(name) ?? action.ends;
      if (ends) return void (action.isGuess || enders.push({ ...action, ends }));
      if (isFull(action)) return leaveOut("The draft is long enough.");
      const step = await this.#act(visit, action, undefined, action.probe);
      if (step.ending) {
        this.#enders.set(name, step.ending);
        if (step.ending === "close" && !action.on) this.#lifetime = Date.now() - visit.began;
        throw new Restart(`${name} ends the test.`);
      }
      const isKept = matters(step, steps);
      if (isKept) steps.push(step);
      else if (!action.probe) leaveOut("Nothing changed.");
      // A probe that is kept was not the real action. One that is dropped has left no trace.
      if (action.probe ? isKept || step.stirred : !isKept) isExact = false;
      // A person cannot go on in a window that is minimized.
      if (page && (await app.browserWindow(page).state()).minimized)
        steps.push(await this.#act(visit, OWN_WINDOW.restore));
      if (isKept) await agenda.follow(step);
    };

    for (let action = await agenda.next(); action; action = await agenda.next()) await attempt(action);
    // A playground that has nothing to press may be about its window.
    const { move, resize, blur, focus } = OWN_WINDOW;
    if (page && steps.length === 1) for (const action of [move, resize, blur, focus]) await attempt(action);
    steps.push(await this.#watch(visit.pause()));
    const sight = await takeSight(visit);
    // The runner closes the window anyway, so quitting shows more.
    for (const action of enders.toSorted((a, b) => Number(b.ends === "quit") - Number(a.ends === "quit"))) {
      if (visit.ending) this.#leftOut.set(nameOf(action), "The test is over by then.");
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
      isSlow: Date.now() - visit.began > SLOW_MS,
      instructions: visit.body.instructions.map((line) => visit.generalize(line)),
      ...{ baseline, endsByItself, hasPage: this.#withPage, leftOut: this.#leftOut, harmful: this.#harmful },
    };
  }
}

/** The line in which a body says that it has tested nothing. A draft of that would pass, and verify nothing. */
function admissionIn(log: string[]): string | undefined {
  const givesUp = (line: string) => line === log.at(-1) && /\b(not |un)(available|supported)\b/i.test(line);
  return log.find((line) => /\bskipp(ed|ing)\b/i.test(line) || givesUp(line));
}

/** Whether a step that was tried belongs in the draft, after those that are `kept`. */
function matters(step: Step, kept: Step[]): boolean {
  const { action, prompts, changes, stirred } = step;
  if (action?.probe && action.on) {
    const { box } = action.on.control;
    const isAround = (other?: Action) => other?.on && holds(other.on.control.box, box);
    const repeats = (one: Step) => isAlike(one, step) && (changes.size === 0 || isAround(one.action));
    return prompts.length > 0 && !kept.some(repeats);
  }
  if (action?.isGuess) return prompts.length > 0 || [...changes.keys()].some((key) => !key.startsWith("window's"));
  return action?.isInput || stirred;
}

function isAlike(a: Step, b: Step): boolean {
  const outline = ({ ending, prompts, delayed }: Step) =>
    [ending, ...[...prompts, ...(delayed?.prompts ?? [])].map(({ answer }) => answer)].join("\n");
  return outline(a) === outline(b);
}
