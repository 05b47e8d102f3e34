import type { Command, Fault, Input, Output, Reply, TaskName } from "./worker/protocol.ts";

export interface Listener<Task extends TaskName> {
  onOutput(output: Output<Task>): void;
  onEnd(fault?: Fault): void;
}

interface Submission<Task extends TaskName> {
  readonly input: Input<Task>;
  listener?: Listener<Task>;
}

/** A submission that has been overtaken gets this long to finish, so that plots keep moving while a slider does. */
const GRACE_MS = 150;
/** A worker that has not answered an abort by then is stuck. */
const STUCK_MS = 1500;

/** Runs one kind of task in a worker of its own, one submission at a time. Of those that wait, only the latest is kept. */
export class Channel<Task extends TaskName> {
  readonly #task: Task;
  #worker?: Worker;
  #running?: Submission<Task>;
  #waiting?: Submission<Task>;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(task: Task) {
    this.#task = task;
  }

  run(input: Input<Task>, listener: Listener<Task>): void {
    this.#waiting = { input, listener };
    if (this.#running) this.#timer ??= setTimeout(() => this.#abort(), GRACE_MS);
    else this.#next();
  }

  /** Nothing more is heard of the submissions given so far. */
  cancel(): void {
    this.#waiting = undefined;
    this.#abort();
  }

  #abort(): void {
    if (!this.#running?.listener) return;
    this.#running.listener = undefined;
    this.#post("abort");
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#replaceWorker(), STUCK_MS);
  }

  #replaceWorker(fault?: Fault): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#end(fault);
  }

  #end(fault?: Fault): void {
    const listener = this.#running?.listener;
    this.#next();
    listener?.onEnd(fault);
  }

  #next(): void {
    clearTimeout(this.#timer);
    [this.#running, this.#waiting, this.#timer] = [this.#waiting, undefined, undefined];
    if (this.#running) this.#post({ task: this.#task, input: this.#running.input });
  }

  #post(command: Command): void {
    (this.#worker ??= this.#spawn()).postMessage(command);
  }

  #spawn(): Worker {
    const worker = new Worker(new URL("./worker/main.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Reply<Task>>) => {
      if (worker !== this.#worker) return;
      if ("output" in data) this.#running?.listener?.onOutput(data.output);
      else this.#end(data.fault);
    };
    worker.onerror = ({ message = "it did not load" }) => {
      if (worker === this.#worker) this.#replaceWorker({ message: `The worker stopped: ${message}. Try again.` });
    };
    return worker;
  }
}
