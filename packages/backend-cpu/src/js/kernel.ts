import { oversized } from "@ivim/core";
import type { Index, LoopBlock, LoopInstruction, LoopKernel, ValueId } from "@ivim/core";
import { expandRoutines } from "./routines.ts";
import { memoryFor, placeArrays, type Script } from "./script.ts";
import { arithmeticSource, evaluate, literal } from "./source.ts";

const whole = ({ offset, terms }: Index, base = 0): string =>
  `${base + offset}${terms.map(({ counter, stride }) => `+i${counter}*${stride}`).join("")}`;

/** Lowers a kernel to JavaScript. Its arrays and state cells live in one typed array, `m`. */
export function lowerToScript(given: LoopKernel): Script {
  const { kernel, routines } = expandRoutines(given);
  const { bases, free } = placeArrays(kernel);
  const cells = new Map(kernel.stateCells.map((cell, k) => [cell, `m[${free + k}]`]));
  const { memory, views } = memoryFor(kernel, bases, free + cells.size);

  let constants: string[] = [];
  const name = (id: ValueId): string => constants[id] ?? `v${id}`;
  const cell = (id: number): string => cells.get(id) ?? `c${id}`;
  const element = (array: number, index: Index): string => `m[${whole(index, bases[array])}]`;
  const place = ({ slot, shift }: { slot: number; shift?: ValueId }): string =>
    shift === undefined ? `${slot}` : `(${slot}+${name(shift)}|0)`;
  const block = (instructions: LoopBlock): string => instructions.map(statement).join("");
  const upwards = ({ counter, from, to }: { counter: number; from: Index; to: Index }): string =>
    `for(let i${counter}=${whole(from)},e=${whole(to)};i${counter}<e;i${counter}++)`;

  function statement(it: LoopInstruction): string {
    switch (it.kind) {
      case "constant":
        constants[it.id] = literal(it.value);
        return "";
      case "compute":
        return `let v${it.id}=${arithmeticSource(it, name)};`;
      case "declare":
        return `let c${it.cell}=${name(it.value)};`;
      case "read":
        return `let v${it.id}=${cell(it.cell)};`;
      case "write":
        return `${cell(it.cell)}=${name(it.value)};`;
      case "allocate":
        return "";
      case "load":
        return `let v${it.id}=${element(it.array, it.index)};`;
      case "store":
        return `${element(it.array, it.index)}=${name(it.value)};`;
      case "input":
        return `let v${it.id}=I[${it.slot}*n+r];`;
      case "inputAt":
        return `let v${it.id}=I[(${whole(it.index)})*n+r];`;
      case "shared":
        return `let v${it.id}=+S[${place(it)}];`;
      case "output":
        return `O[${place(it)}*n+r]=${name(it.value)};`;
      case "call": {
        const fill = it.state.map((id, k) => `y[${k}]=${name(id)};`).join("");
        return `${fill}C.rhs(${name(it.time)},y,dy,p);${it.ids.map((id, k) => `let v${id}=dy[${k}];`).join("")}`;
      }
      case "if":
        return `if(${name(it.condition)}){${block(it.then)}}else{${block(it.otherwise)}}`;
      case "loop":
        return `for(;;){${block(it.body)}if(!${name(it.condition)})break}`;
      case "repeat":
        return `for(let i${it.counter}=0;i${it.counter}<${it.count};i${it.counter}++){${block(it.body)}}`;
      case "finish":
        return "done=true;";
      case "range": {
        const i = `i${it.counter}`;
        const head = it.backward ? `for(let ${i}=${whole(it.to, -1)},e=${whole(it.from)};${i}>=e;${i}--)` : upwards(it);
        return `${head}{${block(it.body)}}`;
      }
      case "each": {
        const body = block(it.body);
        const folds = it.folds.map(
          ({ op, id, term }) => `v${id}=${arithmeticSource({ kind: "compute", id, op, args: [id, term] }, name)};`,
        );
        return `${it.folds.map(({ id }) => `let v${id}=0;`).join("")}${upwards(it)}{${body}${folds.join("")}}`;
      }
      case "index":
        return `const i${it.counter}=${whole(it.index)};`;
      case "lookup":
        return `const i${it.counter}=x${it.table}[${whole(it.index)}];`;
      case "whole":
        return `const i${it.counter}=${name(it.value)}|0;`;
      case "real":
        return `let v${it.id}=${whole(it.index)};`;
      case "routine":
        return routines[it.routine].map((_, k) => `r${it.routine}_${k}(S,H);`).join("");
      case "host":
        return `H.routines[${it.function}](V[${it.function}]);`;
    }
  }

  // With no arguments, each function only takes its room on the stack.
  const probe = `if(!S){${routines.flatMap((blocks, r) => blocks.map((_, k) => `r${r}_${k}();`)).join("")}return false}`;
  const part = (instructions: LoopBlock): string =>
    `(S,I,O,n,r,H){${probe}const C=H?.call,y=C?.y,dy=C?.dy,p=C?.p;let done=false;${block(instructions)}return done}`;
  const parts = `start${part(kernel.start)},step${part(kernel.step)}`;
  const functions = routines.flatMap((blocks, r) =>
    blocks.map((body, k) => ((constants = []), `function r${r}_${k}(S,H){if(!S)return;${block(body)}}`)),
  );
  const tables = (kernel.indices ?? []).map((_, k) => `,x${k}=X[${k}]`);
  const source = `const m=M${tables.join("")};${functions.join("")}return{${parts}}`;
  const script = evaluate<Script>(source, { M: memory, X: kernel.indices, V: views });
  try {
    for (const own of [script.start, script.step]) (own as () => boolean)();
  } catch {
    throw oversized("more values than the stack can hold");
  }
  return script;
}
