import { DEFINITION, entriesOf, immediate, lazy, listed, unrolling, VectorSpace } from "@ivim/core";
import type { KernelBuilder, KernelStepper, KernelSystem, KernelVector, Scheme, Stepper, System } from "@ivim/core";
import type { VectorAttempt, VectorScheme, VectorSystem } from "@ivim/core";
import { automaticSolver, bandSparsity, differenceJacobian, eachEntry, sparsityOf } from "@ivim/linear";

// A scheme's `stepper` and `kernel` are a released contract, and a plugin can wrap those of a built-in method. Both are
// made here from the one definition. The driver itself takes the definition.

const viewOf = (values: Float64Array): KernelVector => ({ entry: (i) => values[i as number] });

function fill(values: Float64Array, vector: KernelVector): Float64Array {
  for (let i = 0; i < values.length; i++) values[i] = vector.entry(i) as number;
  return values;
}

/** Runs the definition on the spot, on typed arrays. */
function plainForm(definition: VectorScheme, host: System): Stepper {
  const { size, problem, work } = host;
  const k = { ...unrolling(immediate), unrolls: false };
  const [state, slope] = [new Float64Array(size), new Float64Array(size)];
  const sparsity = lazy(() => bandSparsity(size, host.band()));
  const system: VectorSystem = {
    problem,
    precision: "f64",
    vectors: new VectorSpace(k, size),
    parameter: (index) => host.parameters[index],
    rtol: () => host.rtol,
    atol: () => viewOf(host.atol),
    rhs: (t, y) => (host.rhs(t as number, fill(state, y), slope), viewOf(slope)),
    sparsity,
    jacobian(t, y, entries) {
      const { lower, upper } = sparsity().band;
      const matrix = new Float64Array(size * (lower + upper + 1));
      host.jacobian(t as number, fill(state, y), matrix);
      eachEntry(sparsity(), (i, j, entry) => entries.set(entry, matrix[i * (lower + upper) + j + lower]));
    },
    linearSystems: (shape) => automaticSolver().open(k, system, shape),
    count: (what) => void work[what]++,
  };
  const stepper = definition.stepper(k, system);
  stepper.start?.();
  let latest: VectorAttempt;
  return {
    restart: (t, y, first) => stepper.restart?.(t, viewOf(y), viewOf(first)),
    attempt(t, h, y, next) {
      latest = stepper.attempt(t, h, viewOf(y), 0);
      fill(next, latest.next);
      return latest.error as number;
    },
    dense() {
      const stateAt = latest.dense();
      return (theta, out) => void fill(out, stateAt(theta));
    },
    accept: () => Boolean(latest.accept?.()),
  };
}

/** Records the definition with its vectors written out. */
function kernelForm(definition: VectorScheme, builder: KernelBuilder, host: KernelSystem): KernelStepper {
  const { size, problem, precision } = host;
  const k = unrolling(builder);
  const system: VectorSystem = {
    problem,
    precision,
    vectors: new VectorSpace(k, size),
    parameter: (index) => host.parameters()[index],
    rtol: () => host.rtol(),
    atol: () => listed(host.atol()),
    rhs: (t, y) => listed(host.rhs(t, entriesOf(y, size))),
    sparsity: () => sparsityOf(problem),
    jacobian(t, y, entries) {
      if (problem.model.kind === "text") {
        const rows = host.jacobian(t, entriesOf(y, size));
        return eachEntry(system.sparsity(), (i, j, entry) => entries.set(entry, rows[i][j]));
      }
      host.count("jacobians");
      differenceJacobian(k, system, t, y, entries);
    },
    linearSystems: (shape) => automaticSolver().open(k, system, shape),
    count: (what) => host.count(what),
  };
  const stepper = definition.stepper(k, system);
  return {
    start: () => stepper.start?.(),
    restart: (t, y, slope) => stepper.restart?.(t, listed(y), listed(slope)),
    attempt(t, h, y) {
      const { next, error, dense, accept } = stepper.attempt(t, h, listed(y), 0);
      return {
        next: entriesOf(next, size),
        error,
        dense() {
          const stateAt = dense();
          return (theta) => entriesOf(stateAt(theta), size);
        },
        accept,
      };
    },
  };
}

/**
 * Makes a scheme from its one definition. It then runs at every size, in SIMD, on threads, on the GPU and where no code
 * may be generated. Compiled code is kept per scheme, so make each once.
 */
export function defineScheme(definition: VectorScheme): Scheme {
  const scheme: Scheme = {
    errorOrder: definition.errorOrder,
    degree: definition.degree,
    stepper: (system) => plainForm(definition, system),
    kernel: (k, system) => kernelForm(definition, k, system),
  };
  return Object.defineProperty(scheme, DEFINITION, { value: definition });
}
