// Models with doses and data, with closed forms or independent reference values.
// `events` are times; `values` are [text, time, value]. `f32: false` marks what single precision cannot resolve.

const { E, log, sin, cos } = Math;
export const model = (equations, initial, span, rest = {}) => ({ equations, initial, span, ...rest });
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
