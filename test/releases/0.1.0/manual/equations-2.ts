import { inspectEquations, IvimError } from "ivim";

console.log(inspectEquations("x'' = -k*x")); // variables x and x', parameter k, no slopes

try {
  inspectEquations("x' = sinn(x)");
} catch (error) {
  // equations, line 1, column 6: Unknown function "sinn". Did you mean "sin"?
  if (error instanceof IvimError) console.log(error.message);
}
