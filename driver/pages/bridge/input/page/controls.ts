import type { Focus } from "./focus.ts";
import type { Tools } from "./tools.ts";
import type { Mouse, Press, Stroke } from "./types.ts";

export type Controls = ReturnType<typeof imitateControls>;

/** Runs in the page. What the engine's own controls do for a mouse and for keys. */
export function imitateControls({ view, chainOf, changed, notes, refuse }: Tools, { groupOf }: Focus) {
  const THUMB = 16;
  const DATES = "input:is([type=date], [type=time], [type=datetime-local], [type=month], [type=week])";
  const STEPS: Record<string, number> = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 };
  let slid: { slider: HTMLInputElement; from: string } | undefined;
  let sought = { text: "", at: 0 };

  const isList = (select: HTMLSelectElement) => select.multiple || select.size > 1;
  const isRtl = (element: Element) => view.getComputedStyle(element).direction === "rtl";
  const limitsOf = ({ min, max }: HTMLInputElement) => [Number(min || 0), Number(max || 100)] as const;

  /** Frameworks such as React take an assignment to `value` for their own, and ignore the event after it. */
  async function setNumber(input: HTMLInputElement, set: () => void, types?: string[]): Promise<void> {
    const before = input.value;
    set();
    if (input.value !== before) await changed(input, types);
  }

  async function slide({ x }: Mouse): Promise<void> {
    if (!slid) return;
    const { slider } = slid;
    const [{ left, width }, [min, max]] = [slider.getBoundingClientRect(), limitsOf(slider)];
    const part = Math.min(Math.max((x - left - THUMB / 2) / (width - THUMB), 0), 1);
    const valueAsNumber = min + (max - min) * (isRtl(slider) ? 1 - part : part);
    await setNumber(slider, () => Object.assign(slider, { valueAsNumber }), ["input"]);
  }

  async function choose(select: HTMLSelectElement, wanted: (option: HTMLOptionElement) => boolean): Promise<void> {
    const next = [...select.options].map((option) => [option, option.selected, wanted(option)] as const);
    if (next.every(([, before, after]) => before === after)) return;
    for (const [option, , selected] of next) option.selected = selected;
    await changed(select);
  }

  async function keyInSelect(select: HTMLSelectElement, { key, text, shiftKey }: Stroke): Promise<boolean> {
    const open = [...select.options].filter((option) => !option.matches(":disabled") && !option.hidden);
    const at = open.indexOf(select.options[select.selectedIndex] as HTMLOptionElement);
    const now = Date.now();
    const typed = `${now - sought.at < 1000 ? sought.text : ""}${text.toLowerCase()}`;
    let next = { Home: open[0], End: open.at(-1) }[key] ?? open[STEPS[key] ? at + STEPS[key] : -1];
    if (/^Page/.test(key) || (shiftKey && select.multiple && next))
      refuse(`${key} in a <select> is not imitated. Use selectOption`);
    if (/^\S/.test(typed) && text && key !== "Enter") {
      sought = { text: typed, at: now };
      // One letter, also when it is repeated, goes through the options that begin with it.
      const [start, from] = /^(.)\1*$/.test(typed) ? [text.toLowerCase(), at + 1] : [typed, Math.max(at, 0)];
      next = [...open.slice(from), ...open].find(({ label }) => label.toLowerCase().startsWith(start));
    } else if (text && !isList(select)) noteList();
    if (next) await choose(select, (option) => option === next);
    return Boolean(next || STEPS[key] || text);
  }

  const noteList = () => notes.push("the list of a <select> does not open. Use selectOption.");

  return {
    /** Whether WebKit would act on a script's press or key here: it would open a menu, or wait for a real release. */
    owns: (target: HTMLElement) => chainOf(target).some((element) => element.matches("select, input[type=range]")),

    async press(target: HTMLElement, press: Press): Promise<void> {
      const select = target.closest("select");
      if (target.matches("input[type=range]")) {
        if (target.offsetHeight > target.offsetWidth)
          refuse("A press on an upright slider is not imitated. Use fill or keys");
        slid = { slider: target as HTMLInputElement, from: (target as HTMLInputElement).value };
        await slide(press);
      } else if (select && !isList(select)) noteList();
      else if (select && target.matches("option:enabled")) {
        const [from, to] = [select.selectedIndex, (target as HTMLOptionElement).index];
        await choose(select, ({ index, selected, disabled }) => {
          if (select.multiple && press.shiftKey && from >= 0) return !disabled && (index - from) * (index - to) <= 0;
          return select.multiple && (press.ctrlKey || press.metaKey) ? selected !== (index === to) : index === to;
        });
      } else if (target.matches(`${DATES}, input[type=color], input[type=file], video[controls], audio[controls]`))
        notes.push(
          `a press does not work the parts or the picker of a ${(target as HTMLInputElement).type ?? target.localName} control. Use fill, setInputFiles or evaluate.`,
        );
    },
    move: slide,
    async release(): Promise<void> {
      const { slider, from } = slid ?? {};
      slid = undefined;
      if (slider && slider.value !== from) await changed(slider, ["change"]);
    },

    /** Resolves to whether the control has used the key. */
    async key(target: HTMLElement, stroke: Stroke): Promise<boolean> {
      const { key, text } = stroke;
      const input = target as HTMLInputElement;
      const step = (STEPS[key] ?? 0) * (/Left|Right/.test(key) && isRtl(target) ? -1 : 1);
      if (target.localName === "select") return keyInSelect(target as HTMLSelectElement, stroke);
      if (target.matches(DATES) && (step || text.trim() || /Backspace|Delete/.test(key)))
        refuse(`Keys in input[type=${input.type}] are not imitated. Use fill`);
      if (target.matches("input[type=radio]") && step) {
        const group = groupOf(input).filter(
          (radio) => !radio.matches(":disabled") && radio.getClientRects().length > 0,
        );
        const next = group.at((group.indexOf(input) + step) % group.length);
        next?.focus();
        if (next !== input) next?.click();
        return true;
      }
      const up = /Up|Down/.test(key) ? -step : step;
      if (target.matches("input[type=number]:read-write") && /^Arrow(?:Up|Down)/.test(key)) {
        await setNumber(input, () =>
          input.step === "any"
            ? Object.assign(input, { valueAsNumber: (input.valueAsNumber || 0) + up })
            : input.stepUp(up),
        );
        return true;
      }
      if (!target.matches("input[type=range]")) return false;
      const [min, max] = limitsOf(input);
      const unit = input.step === "any" ? (max - min) / 100 : Number(input.step) || 1;
      const page = Math.max((max - min) / 10, unit);
      const by = { Home: min - max, End: max - min, PageUp: page, PageDown: -page }[key] ?? up * unit;
      if (by) await setNumber(input, () => Object.assign(input, { valueAsNumber: input.valueAsNumber + by }));
      return by !== 0;
    },
  };
}
