// Models with switches, and at the edge of what steps can do. They are laid out as in input-cases.ts.
import { model } from "./input-cases.ts";

const { E, exp, LN2, log, PI, sin, cos, sqrt } = Math;

export const switches = {
  "sliding along a sign": { spec: model("y' = -sign(y)", { y: 1 }, [0, 5]), final: [0] },
  "a relay holds its threshold": { spec: model("y' = 10 - y*(y > 15)", { y: 0 }, [0, 10]), final: [15] },
  "dry friction sticks": { spec: model("x'' = -x - 0.2*sign(x')", { x: 3.1, "x'": 0 }, [0, 40]), final: [-0.1, 0] },
  "friction with a rule of its own for rest": {
    spec: model("x' = v; v' = v == 0 && abs(x) < 0.2 ? 0 : -x - 0.2*sign(v)", { x: 3.1, v: 0 }, [0, 40]),
    final: [-0.1, 0],
  },
  "one block drags another": {
    spec: model("u' = 1 - 2*sign(u - v); v' = 2*sign(u - v) - 0.3*sign(v)", { u: 1, v: 0 }, [0, 5]),
    final: [2.25, 2.25],
  },
  "friction lets go": { spec: model("v' = t - 2*sign(v)", { v: 0 }, [0, 5]), final: [4.5], values: [["v", 1.9, 0]] },
  "sliding along a curve, until it is too steep": {
    spec: model("y' = -sign(y - t^2/4)", { y: 0.75 }, [0, 4]),
    final: [3],
    values: [["y", 1.5, 0.5625]],
  },
  "sliding on two surfaces": {
    spec: model(
      "x' = 0.3 - sign(x) + 0.2*sign(y); y' = -sign(y) + 0.1*sign(x); z' = sign(x)",
      { x: 0, y: 0, z: 0 },
      [0, 4.9],
    ),
    final: [0, 0, 1.5],
  },
  "a full reservoir spills, and then drains": {
    spec: model("out = v >= 2 ? 3 : 0; v' = (t < 4 ? 1 : -1) - out; spilt' = out", { v: 0, spilt: 0 }, [0, 5]),
    final: [1, 2],
  },
  "a reservoir that is told when it is full or empty": {
    spec: model("v' = (v >= 10 && sin(t) > 0) || (v <= 0 && sin(t) < 0) ? 0 : 20*sin(t)", { v: 0 }, [0, 8 * PI + 0.5]),
    final: [20 * (1 - cos(0.5))],
    values: [
      ["v", 3, 10],
      ["v", 6, 0],
    ],
  },
  "a thermostat with no dead band": {
    spec: model("on = T < 20; T' = 30*on - T; used' = on", { T: 0, used: 0 }, [0, 5]),
    final: [20, log(3) + ((5 - log(3)) * 2) / 3],
  },
  "a dose knocks a solution off its surface": {
    spec: model("y' = -sign(y); n' = y > 0.25", { y: 0, n: 0 }, [0, 5], { events: [{ at: [1, 3], then: "y += 1" }] }),
    final: [0, 1.5],
  },
  "a switch is crossed many times": {
    spec: model("x' = cos(t); up' = x > 0", { x: 0, up: 0 }, [0, 10 * PI - 1]),
    final: [-sin(1), 5 * PI],
  },
  "sliding backwards in time": { spec: model("y' = sign(y)", { y: 1 }, [5, 0]), final: [0] },
  "a guard keeps a root real": {
    spec: model("h' = h > 0 ? -sqrt(h) : 0", { h: 1 }, [0, 5]),
    final: [0],
    values: [["h", 1, 0.25]],
  },
  "a store that cannot go below 0": {
    spec: model("y' = -1 + 2*(t > 3)", { y: 1 }, [0, 5], { nonNegative: ["y"] }),
    final: [2],
    values: [["y", 2, 0]],
  },
  "a store that is let go smoothly": {
    spec: model("y' = -cos(t); sum' = y", { y: 0.5, sum: 0 }, [0, PI], { nonNegative: ["y"] }),
    final: [1, PI / 12 + cos(PI / 6) - 1 + PI / 2 - 1],
  },
  "a switch at a floor": {
    spec: model("y' = -1; wet' = y > 0", { y: 1, wet: 0 }, [0, 5], { nonNegative: ["y"] }),
    final: [0, 1],
  },
  "sliding beside a stiff variable": {
    spec: model(
      "y' = 0.5*z - sign(y); z' = 1e6*(cos(t) - z) - sin(t); pushed' = sign(y)",
      { y: 0, z: 1, pushed: 0 },
      [0, 8],
    ),
    final: [0, cos(8), 0.5 * sin(8)],
    isStiff: true,
  },
  "sliding on a circle": {
    spec: model("s = sign(x^2 + y^2 - 1); x' = -y - s*x; y' = x - s*y", { x: E, y: 0 }, [0, 20]),
    final: [cos(20), sin(20)],
  },
  "a tank with a floor": { spec: model("h' = -sqrt(h)", { h: 1 }, [0, 5], { nonNegative: ["h"] }), final: [0] },
  "a stiff store with a floor": {
    spec: model("y' = 1e5*(sin(t) - y)", { y: 0 }, [0, 8], { nonNegative: ["y"] }),
    final: [sin(8) - 1e-5 * cos(8)],
    values: [["y", 5, 0]],
    isStiff: true,
  },
};

export const edges = {
  "a spike faster than the rounding of t": {
    spec: model("v' = exp(v)", { v: 0 }, [0, 2.5], { events: [{ when: "v > 35", then: "v = 0" }] }),
    final: [LN2],
    events: [1, 2],
    f32: false,
  },
  "a fast start on a Unix clock": {
    spec: model("y' = -1e6*(y - 1)", { y: 0 }, [1.7e9, 1.7e9 + 10]),
    final: [1],
    f32: false,
    isStiff: true,
  },
  "a fast reply to a late dose": {
    spec: model("y' = -1e9*y; got' = 1e9*y", { y: 0, got: 0 }, [0, 2e8], { events: [{ at: [1e8], then: "y += 1" }] }),
    final: [0, 1],
    f32: false,
    isStiff: true,
  },
  "a tank runs dry": {
    spec: model("h' = -0.1038*sqrt(h)", { h: 2 }, [0, 60], { events: [{ when: "h", terminal: true }] }),
    final: [0],
    events: [(2 * sqrt(2)) / 0.1038],
    within: 1e-4,
  },
  "a tank is filled again each time that it runs dry": {
    spec: model("h' = -sqrt(h)", { h: 1 }, [0, 5], { events: [{ when: "h <= 0", then: "h = 1" }] }),
    final: [0.25],
    events: [2, 4],
    within: 1e-3,
  },
  "a drop evaporates ever faster": {
    spec: model("r' = -0.5/sqrt(r)", { r: 1 }, [0, 5], { events: [{ when: "r < 0", terminal: true }] }),
    final: [0],
    events: [4 / 3],
    f32: false,
  },
  "a quadratic neuron spikes towards infinity": {
    spec: model("v' = v^2 + 1", { v: 0 }, [0, 10], { events: [{ when: "v > 1e18", then: "v = -1e18" }] }),
    final: [Math.tan(10)],
    events: [PI / 2, 1.5 * PI, 2.5 * PI],
    f32: false,
    steps: 5000,
  },
  "a steep uptake stops at its pole": {
    spec: model("y' = -y/(1e-9 + y)", { y: 1 }, [0, 3]),
    options: {},
    final: [0],
    isStiff: true,
    f32: false,
  },
  "a pole that is narrower than atol": {
    spec: model("y' = -2*y/(K + y); z' = 2*y/(K + y)", { y: 1, z: 0 }, [0, 3], { parameters: { K: 1e-15 } }),
    options: {},
    final: [0, 1],
    isStiff: true,
    f32: false,
  },
  "prey far below the default atol": {
    spec: model("x' = x*(y - 1); y' = y*(1 - x)", { x: 40, y: 1 }, [0, 100]),
    options: {},
    values: [
      ["x/0.0015976264466203228", 100, 1],
      ["y/3.91926683532445e-14", 100, 1],
    ],
    within: 1e-3,
  },
  "growth from atol, beside a stiff variable": {
    spec: model("x' = (t > 100)*100*x*(1 - x); y' = -1000*(y - 1)", { x: 1e-9, y: 0 }, [0, 1000]),
    options: {},
    final: [1, 1],
    within: 1e-4,
    isStiff: true,
  },
  "an epidemic comes back from a long lockdown": {
    spec: model("I' = (t < 60 ? -1 : 1)*I", { I: 1 }, [0, 120]),
    options: {},
    final: [1],
    within: 1e-3,
    f32: false,
  },
  "growth from a tiny seed": {
    spec: model("y' = y", { y: 1e-12 }, [0, 27]),
    options: {},
    final: [1e-12 * exp(27)],
    within: 1e-4,
  },
};
