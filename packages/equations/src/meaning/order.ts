import type { Token } from "../text/lexer.ts";
import { shorten, type Source } from "../text/source.ts";
import type { Statement } from "../text/statements.ts";

/** The statements that define names, each after those that it uses. Refuses a circle. */
export function inDependencyOrder(source: Source, definitions: ReadonlyMap<string, Statement>): Statement[] {
  const finished = new Set<Statement>();
  const started = new Set<Statement>();
  for (const root of definitions.values()) {
    // A search with a stack of its own, since helpers can chain deeper than calls can.
    const path = finished.has(root) ? [] : [{ statement: root, at: 0 }];
    while (path.length > 0) {
      const frame = path[path.length - 1];
      started.add(frame.statement);
      const step = frame.statement.formula[frame.at++];
      if (!step) {
        finished.add(frame.statement);
        path.pop();
        continue;
      }
      const { kind, text } = step.token;
      const used = kind === "name" && !frame.statement.args?.has(text) ? definitions.get(text) : undefined;
      if (!used || finished.has(used)) continue;
      if (started.has(used)) {
        const statements = path.map(({ statement }) => statement);
        throw circle(source, statements.slice(statements.indexOf(used)), step.token);
      }
      path.push({ statement: used, at: 0 });
    }
  }
  return [...finished];
}

function circle(source: Source, members: readonly Statement[], use: Token): Error {
  const names = shorten([...members.map(({ target }) => target.text), use.text].join(" → "));
  const advice = use.text.includes("'")
    ? "Solve the equations for it"
    : members.some(({ args }) => args)
      ? "A function cannot be recursive: it cannot call itself, even by way of other names"
      : `For a rate of change, write ${shorten(use.text)}' = …`;
  return source.fault(use, `"${source.spelling(use)}" is defined in terms of itself (${names}). ${advice}.`);
}
