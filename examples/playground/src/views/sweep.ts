import type { EquationNames, Precision } from "ivim";
import { Channel } from "../channel.ts";
import { button, byId, report, select } from "../dom.ts";
import { counted, duration, short, whole } from "../format.ts";
import type { Panel } from "../panel/panel.ts";
import { HeatMap } from "../plots/heat-map.ts";
import type { Preset } from "../presets.ts";
import { SweepGrid } from "../sweep-grid.ts";
import type { Chunk } from "../worker/sweep.ts";
import { SweepForm } from "./sweep-form.ts";

const ARROWS: Record<string, number[]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};
const LONG_MOVE = 10;

/** The heat map, and the running of its sweep. */
export class SweepView {
  readonly #panel: Panel;
  readonly #form: SweepForm;
  readonly #channel = new Channel("sweep");
  readonly #host = byId("map");
  readonly #map = new HeatMap(this.#host, byId("map-scale"));
  readonly #status = byId("sweep-status");
  readonly #progress = byId<HTMLProgressElement>("sweep-progress");
  #parameters: readonly string[] = [];
  #grid?: SweepGrid;
  /** The run that the keyboard is on. */
  #cursor?: number;
  #running = false;
  #startsOnNames = false;

  constructor(panel: Panel) {
    this.#panel = panel;
    this.#form = new SweepForm((name) => panel.rangeOf(name));
    byId("sweep-form").onsubmit = (event) => {
      event.preventDefault();
      this.#start();
    };
    button("sweep-cancel").onclick = () => this.cancel();
    button("sweep-csv").onclick = () => void this.#grid?.download();
    this.#host.onpointermove = (event) => this.#readOut(this.#runUnder(event));
    this.#host.onclick = (event) => this.#open(this.#runUnder(event));
    this.#host.onkeydown = (event) => this.#onKey(event);
  }

  /** The preset's sweep starts as soon as its names are known. */
  load({ sweep }: Preset): void {
    this.cancel();
    this.#form.load(sweep);
    this.#startsOnNames = true;
    report(this.#status, "busy", "Starting…");
  }

  showNames(names: EquationNames): void {
    this.#parameters = names.parameters;
    this.#form.showNames(names);
    if (this.#startsOnNames) this.#start();
  }

  cancel(): void {
    if (!this.#running || !this.#grid) return;
    this.#channel.cancel();
    this.#setRunning(false);
    const { done, values } = this.#grid;
    report(this.#status, "note", `Cancelled after ${whole(done)} of ${counted(values.length, "run")}.`);
  }

  /** Draws the map, and says if the model has moved on from it. */
  refresh(): void {
    const [grid, { model }] = [this.#grid, this.#panel];
    if (!grid) return;
    const current = grid.covers(model);
    byId("sweep").classList.toggle("stale", !current);
    const cursor = this.#cursor === undefined ? undefined : grid.pointOf(this.#cursor);
    this.#map.show(grid, current ? grid.placeOf(model) : undefined, cursor);
    byId("failed-key").hidden = grid.failed === 0;
    button("sweep-csv").disabled = grid.done === 0;
    this.#progress.value = grid.done / grid.values.length;
  }

  #start(): void {
    this.#startsOnNames = false;
    this.cancel();
    const spec = this.#form.read();
    if (typeof spec === "string") return report(this.#status, "failed", spec);
    const { model } = this.#panel;
    const grid = (this.#grid = new SweepGrid(model, spec, this.#parameters));
    let last: Chunk | undefined;
    this.#cursor = undefined;
    this.#setRunning(true);
    report(this.#status, "busy", `Sweeping ${counted(grid.values.length, "run")}…`);
    byId("map-readout").textContent = "";
    this.refresh();
    this.#channel.run(
      { model, spec, precision: select("backend").value as Precision },
      {
        onOutput: (chunk) => {
          grid.add((last = chunk));
          this.refresh();
        },
        onEnd: (fault) => {
          this.#setRunning(false);
          if (fault) report(this.#status, "failed", fault.message);
          else if (last) report(this.#status, "done", summaryOf(grid, last));
        },
      },
    );
  }

  #setRunning(running: boolean): void {
    this.#running = running;
    const cancel = button("sweep-cancel");
    if (!running && document.activeElement === cancel) button("sweep-run").focus();
    cancel.disabled = !running;
  }

  #runUnder(event: MouseEvent): number | undefined {
    const point = this.#map.plot.valuesAt(event);
    return point && this.#grid?.runAt(point);
  }

  #readOut(run?: number): void {
    if (this.#grid && run !== undefined) byId("map-readout").textContent = this.#grid.describe(run);
  }

  #open(run?: number): void {
    // A map of other equations must not undo what has been typed since.
    if (run === undefined || this.#grid?.model.equations !== this.#panel.editor.text) return;
    this.#cursor = undefined;
    this.#readOut(run);
    this.#panel.model = this.#grid.modelOf(run);
  }

  #onKey(event: KeyboardEvent): void {
    const [grid, move] = [this.#grid, ARROWS[event.key]];
    if (!grid || !(move || event.key === "Enter" || event.key === " ")) return;
    event.preventDefault();
    const from = this.#cursor ?? grid.runAt(grid.placeOf(this.#panel.model));
    if (!move) return this.#open(from);
    const cells = event.shiftKey ? LONG_MOVE : 1;
    this.#cursor = grid.runAt(grid.pointOf(from), [move[0] * cells, move[1] * cells]);
    this.#readOut(this.#cursor);
    this.refresh();
  }
}

function summaryOf({ done, failed }: SweepGrid, { ms, hardware, rtol }: Chunk): string {
  const parts = [`${counted(done, "run")} in ${duration(ms)}`, hardware];
  if (rtol !== undefined) parts.push(`tolerance ${short(rtol)}`);
  if (failed > 0) parts.push(`${whole(failed)} failed`);
  return parts.join(" · ");
}
