/** GTK's controls, through AT-SPI. */
import type { Address, Bus } from "./bus.ts";

const ROOT = "/org/a11y/atspi/accessible/root";
const REGISTRY: Address = ["org.a11y.atspi.Registry", ROOT];
const STATES = { checked: 4n, enabled: 8n, focused: 12n, showing: 25n, default: 39n };
/** What lies in these is many, or is of no use here. */
const CLOSED_ROLES = ["table", "list box", "combo box", "push button", "toggle button"];

/** One look at a control. */
export interface Control {
  address: Address;
  role: string;
  name: string;
  is(state: keyof typeof STATES): boolean;
}

export class Accessibility {
  /** The programs that have announced their controls. */
  readonly #roots = new Map<string, Address>();

  constructor(private readonly bus: Bus) {}

  /** Stands in for AT-SPI's registry, of which GTK needs only that it accepts a program. */
  serve(): Promise<void> {
    const embed = ([root]: [Address]) => {
      this.#roots.set(root[0], root);
      return REGISTRY;
    };
    return this.bus.serve(REGISTRY, "org.a11y.atspi.Socket", { Embed: ["(so)", "(so)", embed] });
  }

  /** The windows of all programs, oldest first. */
  async windows(): Promise<Control[]> {
    const ofEach = [...this.#roots.values()].map((root) => this.children(root).catch(() => []));
    return (await Promise.all(ofEach)).flat();
  }

  async read(address: Address): Promise<Control> {
    const [[role], name, [[low = 0, high = 0]]] = await Promise.all([
      this.call<[string]>(address, "Accessible.GetRoleName"),
      this.bus.property<string>(address, "org.a11y.atspi.Accessible", "Name"),
      this.call<[number[]]>(address, "Accessible.GetState"),
    ]);
    const bits = (BigInt(high) << 32n) | BigInt(low);
    return { address, role, name, is: (state) => ((bits >> STATES[state]) & 1n) === 1n };
  }

  async children(address: Address): Promise<Control[]> {
    const [all] = await this.call<[Address[]]>(address, "Accessible.GetChildren");
    return Promise.all(all.map((child) => this.read(child)));
  }

  /** All that is in a control that shows, in the order of the tree. */
  async inside({ address, role, is }: Control): Promise<Control[]> {
    if (CLOSED_ROLES.includes(role) || !is("showing")) return [];
    const children = await this.children(address);
    return (await Promise.all(children.map(async (child) => [child, ...(await this.inside(child))]))).flat();
  }

  async press({ address }: Control): Promise<void> {
    await this.call(address, "Action.DoAction", "i", 0);
  }

  call<T extends unknown[]>(address: Address, method: string, signature?: string, ...body: unknown[]): Promise<T> {
    return this.bus.call<T>(address, `org.a11y.atspi.${method}`, signature, ...body);
  }
}
