import type { EquationNames } from "ivim";
import { byId, input, numberIn, select, setNumber } from "../dom.ts";
import { openInitials, rangeAround, valueOf, type MethodName, type Model } from "../model.ts";
import type { Range } from "../plots/plot.ts";
import type { Preset } from "../presets.ts";
import { Editor } from "./editor.ts";
import { initialField, slider, type ValueControl } from "./value-control.ts";

const GRID_TEXTS = ["iterations", "alpha", "guess"] as const;

/** The side panel, which holds the model. */
export class Panel {
  readonly editor: Editor;
  readonly #onChange: () => void;
  /** Values and sliders outlive their names, so that a slip in typing loses neither. */
  #values = new Map<string, number>();
  readonly #sliders = new Map<string, ValueControl>();
  readonly #fields = new Map<string, ValueControl>();
  #ranges = new Map<string, Range>();
  #shown?: string;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
    this.editor = new Editor(onChange);
    byId("settings").oninput = byId("span").oninput = onChange;
  }

  get model(): Model {
    const [iterations, alpha, guess] = GRID_TEXTS.map((id) => input(id).value.trim());
    return {
      equations: this.editor.text,
      values: new Map(this.#values),
      span: [numberIn(input("start")), numberIn(input("end"))],
      method: select("method").value as MethodName,
      rtol: Number(select("rtol").value),
      grid: { nodes: numberIn(input("nodes")), iterations, alpha, guess },
    };
  }

  set model({ equations, values, span, method, rtol, grid }: Model) {
    this.editor.text = equations;
    this.#values = new Map(values);
    for (const [name, control] of [...this.#sliders, ...this.#fields]) control.set(valueOf({ values }, name));
    input("start").value = String(span[0]);
    input("end").value = String(span[1]);
    select("method").value = method;
    select("rtol").value = rtol.toExponential();
    setNumber(input("nodes"), grid.nodes);
    for (const id of GRID_TEXTS) input(id).value = grid[id];
    this.#onChange();
  }

  load({ model, ranges }: Preset): void {
    this.#sliders.clear();
    this.#fields.clear();
    this.#ranges = new Map(Object.entries(ranges));
    this.#shown = undefined;
    this.model = model;
  }

  rangeOf(name: string): Range {
    const value = valueOf({ values: this.#values }, name);
    return this.#sliders.get(name)?.range?.() ?? this.#ranges.get(name) ?? rangeAround(value);
  }

  /** Shows a control for each name that needs a value. */
  showNames(names: EquationNames): void {
    const key = JSON.stringify(names);
    if (key === this.#shown) return;
    this.#shown = key;
    const sliders = names.parameters.map((name) =>
      this.#control(this.#sliders, name, (onValue) => slider(name, this.rangeOf(name), onValue)),
    );
    const fields = openInitials(names).map((name) =>
      this.#control(this.#fields, name, (onValue) => initialField(name, onValue)),
    );
    byId("parameters").replaceChildren(...sliders);
    byId("initial").replaceChildren(...fields);
  }

  #control(
    known: Map<string, ValueControl>,
    name: string,
    make: (onValue: (value: number) => void) => ValueControl,
  ): HTMLElement {
    const control =
      known.get(name) ??
      make((value) => {
        this.#values.set(name, value);
        this.#onChange();
      });
    known.set(name, control);
    control.set(valueOf({ values: this.#values }, name));
    return control.root;
  }
}
