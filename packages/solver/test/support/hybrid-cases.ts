// Models with doses, data and switches, with closed forms or independent reference values.
// `events` are times; `values` are [text, time, value]. `f32: false` marks what single precision cannot resolve.

const { E, exp, LN2, log, PI, sin, cos, sqrt } = Math;
const model = (equations, initial, span, rest = {}) => ({ equations, initial, span, ...rest });
const decay = (y, end, events, rest = {}) => model("y' = -0.1*y", { y }, [0, end], { events, ...rest });
const counter = (end, events, rest = {}) => model("n' = 0", { n: 0 }, [0, end], { events, ...rest });
const oral = (end, events) =>
  model("gut' = -ka*gut; central' = ka*gut - cl*conc; conc = central/v", { gut: 0, central: 0 }, [0, end], {
    parameters: { ka: 1.1, cl: 3, v: 30, dose: 100 },
    events,
  });
const inflow = (interpolation) => ({ inflow: { x: [0, 1, 2.5, 3, 7], y: [0, 2, -1, 4, 1], interpolation } });
const filled = (interpolation, argument = "t", span = [0, 10]) =>
  model(`v' = inflow(${argument})`, { v: 0 }, span, { tables: inflow(interpolation) });

export const timing = {
  "a dose jumps over another event's threshold": {
    spec: decay(10, 30, [
      { when: "t == 5", then: "y += 10" },
      { when: "y > 15", terminal: true },
    ]),
    final: [16.065306597126334],
    events: [5, 5],
  },
  "a periodic dose at the span's end": {
    spec: decay(10, 72, [{ when: "t % 24 == 0", then: "y += 10" }]),
    final: [10.996942861468092],
    events: [24, 48, 72],
  },
  "a dose at the span's start": { spec: decay(0, 10, [{ when: "t == 0", then: "y += 10" }]), final: [10 / E] },
  "either of two times": {
    spec: decay(0, 50, [{ when: "t == 24 || t == 48", then: "y += 10" }]),
    final: [8.930043312923157],
  },
  "two periods that meet are one event": {
    spec: counter(12, [{ when: "t % 2 == 0 || t % 3 == 0", then: "n += 1" }]),
    final: [8],
  },
  "a period with a condition": {
    spec: counter(100, [{ when: "t % 12 == 0 && t <= 48 && n < 9", then: "n += 1" }]),
    final: [4],
  },
  "a period that no binary number holds": {
    spec: counter(0.7, [{ when: "t % 0.1 == 0", then: "n += t <= 0.3 ? 10 : 1" }]),
    final: [34],
  },
  "a periodic event reads its exact time": {
    spec: counter(65, [{ when: "t % 12 == 0", then: "n += t <= 48 ? 100 : 0" }]),
    final: [400],
  },
  "a threshold in time is met exactly": {
    spec: model("x' = cos(7*t); n' = 0", { x: 0, n: 0 }, [0, 1], {
      events: [{ when: "t >= 0.7", then: "n = t == 0.7" }],
    }),
    final: [sin(7) / 7, 1],
  },
  "a condition with an equality": {
    spec: model("x' = 1; m' = 0", { x: 0, m: 0 }, [0, 2], { events: [{ when: "x > 1 && m == 0", then: "m = 1" }] }),
    final: [2, 1],
    events: [1],
  },
  "a condition with a flag": {
    spec: model("x' = 1", { x: 0 }, [0, 3], {
      parameters: { on: 0 },
      events: [
        { when: "x > 1 && on", then: "x = 0; on = 0" },
        { at: [1.5], then: "on = 1" },
      ],
    }),
    final: [1.5],
    events: [1.5, 1.5],
  },
  "an equation in the state, with a condition": {
    spec: model("x' = cos(t); n' = 0", { x: 0, n: 0 }, [0, 13], {
      events: [{ when: "x == 0.5 && t > 3", then: "n += 1" }],
    }),
    final: [sin(13), 2],
  },
  "a counter reaches its limit": {
    spec: model("x' = 1; n' = 0", { x: 0, n: 0 }, [0, 9], {
      events: [
        { when: "x >= 1", then: "x = 0; n += 1" },
        { when: "n == 3", terminal: true },
      ],
    }),
    final: [0, 3],
    events: [1, 2, 3, 3],
  },
  "an angle is wrapped at both ends": {
    spec: model("a' = 1", { a: 0 }, [0, 5.5], {
      events: [
        { when: "a >= 1", then: "a -= 2" },
        { when: "a <= -1", then: "a += 2" },
      ],
    }),
    final: [-0.5],
    events: [1, 3, 5],
  },
  "a condition that comes true runs before the events that wait": {
    spec: counter(2, [
      { at: [1], then: "n = 1" },
      { at: [1], then: "n = 10*n" },
      { when: "n > 0", then: "n += 2" },
    ]),
    final: [30],
  },
  "the next time is a variable": {
    spec: model("next' = 0", { next: 1 }, [0, 16], { events: [{ when: "t == next", then: "next = 2*next" }] }),
    final: [32],
    events: [1, 2, 4, 8, 16],
  },
  "twice-daily doses from the start": {
    spec: oral(400, [{ at: { every: 12, count: 28 }, then: "gut += dose" }]),
    values: [
      ["conc", 1, 2.097209892572227],
      ["conc", 12, 1.1043719914736831],
      ["conc", 330, 2.8746523076791095],
      ["conc", 400, 0.002625892086989534],
      ["gut", 0, 100],
    ],
  },
  "a dose record: unsorted, one time twice, one past the end": {
    spec: oral(48, [
      { at: [30, 0, 7.5, 30, 99, -1], values: { amount: [50, 200, 100, 25, 1, 7] }, then: "gut += amount" },
    ]),
    values: [
      ["conc", 8, 4.666332279416425],
      ["conc", 48, 0.5788054543905314],
    ],
    events: [0, 7.5, 30, 30],
  },
  "times in parameters": {
    spec: counter(
      10,
      [
        { at: ["lag", 5, "2*lag"], values: { a: [1, 10, 100] }, then: "n += a" },
        { at: { every: "lag", from: -6, to: "3*lag" }, then: "n += 1000" },
      ],
      { parameters: { lag: 3 } },
    ),
    final: [4111],
    events: [0, 3, 3, 5, 6, 6, 9],
  },
  "a series with values": {
    spec: counter(10, [{ at: { every: 2, from: 1 }, values: { a: [1, 2, 4] }, then: "n += a*t" }]),
    final: [27],
  },
  "doses backwards in time": {
    spec: model("n' = 0", { n: 0 }, [10, 0], {
      events: [
        { at: [0, 3, 10], then: "n = 10*n + t" },
        { at: { every: 4 }, then: "n += 0.5" },
      ],
    }),
    final: [1135],
    events: [10, 10, 6, 3, 2, 0],
  },
  "an event changes a parameter": {
    spec: model("y' = -k*y", { y: 1 }, [0, 2], {
      parameters: { k: 1 },
      events: [{ when: "y < 0.5", then: "k = 3*k" }],
    }),
    final: [0.009915008706665436],
    values: [
      ["k", 0.5, 1],
      ["k", 1, 3],
    ],
  },
  "an event moves a switch": {
    spec: model("y' = t < stop", { y: 0 }, [0, 10], {
      parameters: { stop: 0 },
      events: [{ at: [2, 6], then: "stop = t + 0.001" }],
    }),
    final: [0.002],
  },
  "a delayed assignment": {
    spec: model("y' = 1", { y: 0 }, [0, 2], { events: [{ when: "y > 1", after: 0.5, then: "y = -y" }] }),
    final: [-1],
    events: [1.5],
  },
  "delays that overlap, with values": {
    spec: counter(10, [
      { at: [0, 1, 2, 9], values: { a: [1, 2, 3, 4] }, after: "5 - 1.5*min(t, 2)", then: "n = 10*n + a" },
    ]),
    final: [321],
    events: [4, 4.5, 5],
  },
};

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

export const data = {
  "a linear table, held past its end": { spec: filled("linear"), final: [15.5] },
  "a previous table, held past its end": { spec: filled("previous"), final: [21.5] },
  "a spline table, held past its end": { spec: filled("spline"), final: [36.86997239747635] },
  "a table backwards in time": { spec: filled("previous", "t", [10, -1]), final: [-21.5] },
  "a table that repeats": { spec: filled("previous", "t % 7", [0, 21]), final: [3 * 18.5] },
  "a table with a scaled and shifted time": {
    spec: filled("previous", "(10 - t)/0.3 - 1", [7, 10]),
    final: [0.3 * 20.5],
  },
  "a table of the state": {
    spec: model("x' = speed(x)", { x: 0 }, [0, 2], {
      tables: { speed: { x: [0, 1, 3], y: [1, 2, 4], interpolation: "previous" } },
    }),
    final: [3],
    values: [["speed(x)", 1.5, 2]],
  },
  "a solution comes to rest at a knot": {
    spec: model("x' = pull(x)", { x: 0 }, [0, 60], { tables: { pull: { x: [0, 1, 2], y: [1, 0, -5] } } }),
    final: [1],
    values: [["x", 1, 1 - 1 / E]],
  },
  "a narrow pulse in a table sets off an event": {
    spec: counter(1000, [{ when: "rain(t) > 1", then: "n += rain(t)" }], {
      tables: { rain: { x: [0, 500, 500.01], y: [0, 3, 0], interpolation: "previous" } },
    }),
    final: [3],
    events: [500],
  },
  "a table in a divisor, a switch and an initial value": {
    spec: model("y' = (w(t) > 2)/w(t); y(0) = w(0)", undefined, [0, 4], { tables: { w: { x: [0, 4], y: [1, 5] } } }),
    final: [1 + log(2.5)],
  },
  "a function of one's own": {
    spec: model(
      "repress(x, K, n) = 1/(1 + (x/K)^n); u' = 4*repress(v, 1, 2) - u; v' = 3*repress(u, 2, 3) - v",
      { u: 1, v: 2 },
      [0, 5],
    ),
    final: [0.427842492556042, 2.9538207867138677],
  },
  "initial values in the text": {
    spec: model("x'' = -x; x(0) = 1; x'(0) = 2*a", undefined, [0, 1], { parameters: { a: 0.5 } }),
    final: [cos(1) + sin(1), cos(1) - sin(1)],
  },
  "MATLAB comments": { spec: model("% decay rate\nx' = -x % per hour, roughly", { x: 1 }, [0, 1]), final: [1 / E] },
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
