import {
  countRuns,
  sweepChunks,
  type IvimError,
  type Distribution,
  type NumberList,
  type Reduction,
  type SweepOptions,
  type SweepResult,
} from "@ivim/solver";
import { loadModel, outputsFor, solveOptionsOf, type Model, type ModelOptions } from "./model.ts";
import { csvOf, withOutputs, type Cell } from "./output.ts";
import { plotTo, timesOf } from "./solve.ts";
import { badInput, EXIT, interruption, progressBar, warn } from "./terminal.ts";

export interface SweepCommand extends ModelOptions, Pick<SweepOptions, "samples" | "seed"> {
  readonly vary: readonly (readonly [string, NumberList | Distribution])[];
  readonly zip?: boolean;
  readonly points?: number;
  readonly output?: readonly string[];
  readonly reduce?: readonly (readonly [string, Reduction])[];
  readonly shard?: readonly number[];
  readonly redis?: string;
  readonly backend?: string;
}

const MOST_PLOTTED = 50_000;
/** Rows are written in batches of about this many cells, so that no string grows too long. */
const BATCH_CELLS = 2 ** 18;

async function* chunksOf({ spec, problem }: Model, options: SweepOptions, redis?: string): AsyncGenerator<SweepResult> {
  if (redis === undefined) return yield* sweepChunks(problem, options);
  const { sweepOnQueue } = await import("@ivim/bullmq");
  try {
    yield await sweepOnQueue(spec, { ...options, redis });
  } catch (error) {
    const { partial } = error as IvimError<SweepResult>;
    if (partial?.count) yield partial;
    throw error;
  }
}

export async function sweepCommand(path: string, options: SweepCommand): Promise<void> {
  const signal = interruption();
  const { vary, shard, points, samples, seed, backend } = options;
  const names = vary.map(([name]) => name);
  if (new Set(names).size < names.length) throw badInput("--vary has a name twice.");
  const model = await loadModel(path, options, names);
  const [{ problem }, columns, reduce] = [
    model,
    options.output ?? model.columns,
    Object.fromEntries(options.reduce ?? []),
  ];
  const outputs = outputsFor(problem, columns);
  const settings: SweepOptions = {
    ...solveOptionsOf(options),
    ...{
      vary: Object.fromEntries(vary),
      combine: options.zip ? "zip" : "grid",
      samples,
      seed,
      backend,
      reduce,
      signal,
      onProgress: progressBar(),
    },
    saveAt: points === undefined ? undefined : timesOf(problem.span, points),
    outputs,
  };
  const all = countRuns(settings);
  const range = shard?.map((_, end) => Number((BigInt(all) * BigInt(shard[0] - 1 + end)) / BigInt(shard[1]))) as
    [number, number] | undefined;
  const labels = [...columns, ...Object.keys(reduce)];
  const header = [
    "t",
    "run",
    ...names.map((name) => (problem.names.includes(name) ? `${name}(${problem.span[0]})` : name)),
    ...labels,
    "failure",
  ];
  const dots = labels.map((label) => ({ label, dots: 3, points: [] as number[][] }));
  let [failed, count] = [0, 0];

  await withOutputs(options, async (table, picture) => {
    const rows: Cell[][] = [header];
    const flush = (): Promise<void> => table.write(csvOf(rows.splice(0)));
    for await (const chunk of chunksOf(model, { ...settings, range }, options.redis)) {
      const failures = new Map(chunk.failures.map((failure) => [failure.index - chunk.start, failure]));
      const values = columns.map((name, v) =>
        outputs ? chunk.outputs[name] : (points ? chunk.saved : chunk.final)[v],
      );
      for (let run = 0; run < chunk.count; run++) {
        const [varied, reduced] = [chunk.values, chunk.reduced].map((lists) =>
          Object.values(lists).map((list) => list[run]),
        );
        for (let k = 0; k < (points ?? 1); k++) {
          const own = [...values.map((column) => column[run * (points ?? 1) + k]), ...reduced];
          rows.push([
            settings.saveAt?.[k] ?? failures.get(run)?.t ?? chunk.finalTime[run],
            chunk.start + run,
            ...varied,
            ...own,
            failures.get(run)?.code ?? "",
          ]);
          if (picture && k === (points ?? 1) - 1 && run % Math.ceil(all / MOST_PLOTTED) === 0)
            own.forEach((value, j) => dots[j].points.push([varied[0], value]));
        }
        if (rows.length * header.length > BATCH_CELLS) await flush();
      }
      await flush();
      [failed, count] = [failed + failures.size, count + chunk.count];
    }
    await flush();
    await plotTo(picture, path, names[0], dots);
  });
  if (failed > 0) warn(`${failed} of ${count} runs failed. The last column says why.`);
  if (failed > 0 && failed === count) process.exitCode = EXIT.failed;
}
