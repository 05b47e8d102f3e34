import { createServer } from "vite";
import { describe, expect, test } from "vitest";
import {
  csv,
  eventually,
  field,
  fill,
  pixel,
  press,
  root,
  runSweep,
  shows,
  swept,
  type,
  usePlayground,
} from "./page.ts";

const open = usePlayground({ webgpu: false });
const picture = (page, id) => page.locator(`#${id} canvas`).evaluate((canvas) => canvas.toDataURL());

/** y = exp(−kt), which ends at 0.1353. */
async function decay(options?) {
  const page = await open(options);
  await type(page, "y' = -k*y", { "Value of k": 2, "To t": 1 });
  await shows(page, "time-legend", /t = 1y 0.1353$/);
  return page;
}

describe("solving", () => {
  test("an edit brings controls, and each of them redraws the solution", async () => {
    const page = await decay();
    expect(await page.getByRole("slider").count()).toBe(1);
    const pictures = () => Promise.all([picture(page, "time-plot"), picture(page, "phase-plot")]);
    const before = await pictures();
    await fill(page, { "Greatest k": 10, k: 5 });
    await shows(page, "time-legend", /y 0.006738$/);
    expect(await field(page, "Value of k").inputValue()).toBe("5");
    (await pictures()).forEach((after, k) => expect(after).not.toBe(before[k]));

    await fill(page, { "Initial y": 2, "To t": -1, Method: "dop853", Tolerance: "1e-12" });
    await shows(page, "time-legend", /t = -1y 296.8$/);
    await shows(page, "solve-status", /^rungeKutta/);
    const { header, rows } = await csv(page, "solution");
    expect(header).toBe('"t","y"');
    expect(rows.length).toBeGreaterThan(1000);
    for (const [t, y] of rows) expect(y / (2 * Math.exp(-5 * t))).toBeCloseTo(1, 8);
  });

  test("an initial value in the text takes the place of its field", async () => {
    const page = await decay();
    await type(page, "y' = -k*y; y(0) = 5*k");
    await shows(page, "time-legend", /y 1.353$/);
    expect(await field(page, "Initial y").count()).toBe(0);
  });

  test("a fault is marked at its place, and markup stays text", async () => {
    const page = await decay();
    await type(page, "y' = -k*z\nz' = sinn(y)");
    await shows(page, "equations-fault", /^Line 2, column 6: .*Did you mean "sin"/);
    expect(await page.locator("#equations-copy div:nth-child(2) mark").textContent()).toBe("sinn");
    expect(await field(page, "Equations").getAttribute("aria-invalid")).toBe("true");

    const markup = "<img src=x onerror=alert(1)>";
    await type(page, `${markup}' = 1 # <script>alert(2)</script>`);
    await shows(page, "equations-fault", /^Line 1, column \d+: Unexpected/);
    expect(await page.textContent("#equations-copy")).toContain(markup);
    await type(page, "y' = -k*y");
    await shows(page, "equations-fault", /^$/);
    expect(await field(page, "Value of k").inputValue()).toBe("2");
    expect(await runSweep(page, { "Variable or formula to colour by": markup })).toContain(markup);
    expect(await page.textContent("#map-scale")).toBe("");
    expect(await page.locator("body img, body script").count()).toBe(0);

    await type(page, "__proto__' = -constructor*__proto__", { "Value of constructor": 3 });
    await shows(page, "time-legend", /__proto__ 0.04979$/);
  });

  test("a blow-up shows its message and the solution so far", async () => {
    const page = await open();
    await type(page, "y' = y^2", { "To t": 2 });
    await shows(page, "solve-status", /blow/);
    await shows(page, "time-legend", /^t = 1y \S+e\d+$/);
  });

  test("odd numbers neither break the plots nor freeze the page", async () => {
    const page = await decay();
    for (const [values, legend] of [
      [{ "To t": 0 }, /t = 0y 1$/],
      [{ "Value of k": 0, "To t": 1e300 }, /t = 1e300y 1$/],
      [{ "To t": 1e-300, "Initial y": -1e300 }, /t = 1e-300y -1e300$/],
      [{ "To t": 1 + 1e-14, "From t": 1, "Initial y": 1e-300 }, /t = 1y 1e-300$/],
    ]) {
      await fill(page, values);
      await shows(page, "time-legend", legend);
      await field(page, "Log scale").click();
    }
    await fill(page, { "To t": "soon" });
    await shows(page, "solve-status", /span/);
    expect(await field(page, "To t").getAttribute("aria-invalid")).toBe("true");
    await type(page, Array.from({ length: 61 }, (_, k) => `y${k}' = 1`).join("\n"));
    await shows(page, "equations-fault", /60 variables and parameters, not 61/);
  });

  test("a stuck worker is replaced, and the latest request wins", async () => {
    const stuck = { contentType: "text/javascript", body: "onmessage = () => { for (;;); };" };
    const page = await open({
      prepare: (page) => page.route("**/main-*.js", (route) => route.fulfill(stuck), { times: 1 }),
    });
    await shows(page, "solve-status", "Solving…");
    await fill(page, { "To t": 1 });
    for (const rate of [1, 2, 3]) await field(page, "Equations").fill(`y' = ${rate}`);
    await shows(page, "time-legend", /t = 1y 4$/);
  });
});

describe("sweeping", () => {
  test("the map holds the right values in the right places, marks failures, and opens a run", async () => {
    const page = await open();
    await type(page, "y' = p*y^2", { "Value of p": 0, "To t": 1 });
    const ranges = { "Across, from": -1.05, "Across, to": 2.05, "Up, from": 0.1, "Up, to": 1 };
    const status = await runSweep(page, { Across: "p", Up: "y", ...ranges, Runs: 32 });
    const { header, rows } = await csv(page, "sweep");
    expect(header).toBe('"p","y","y (final)","failure"');
    const blowsUp = ([p, y]) => p * y >= 1;
    expect(status).toMatch(new RegExp(`^1,024 runs in .* · CPU, .* · ${rows.filter(blowsUp).length} failed$`));
    for (const row of rows) {
      const [p, y, final, failure] = row;
      expect([final === "", failure !== '""']).toEqual([blowsUp(row), blowsUp(row)]);
      if (!blowsUp(row)) expect((final * (1 - p * y)) / y).toBeCloseTo(1, 1);
    }
    const [[red, green], low, high] = await Promise.all(
      [
        [0.98, 0.98],
        [0.02, 0.02],
        [0.55, 0.98],
      ].map((at) => pixel(page, "map", ...at)),
    );
    expect(green - red).toBeGreaterThan(50);
    expect(high[0]).toBeGreaterThan(low[0] + 10);
    expect(await page.isVisible("#failed-key")).toBe(true);

    const area = page.locator("#map .u-over");
    await area.click({ position: { x: 3, y: 3 } });
    await shows(page, "time-legend", /y 0.4878$/);
    await shows(page, "map-readout", "p = -1.05, initial y = 1: final y = 0.4878");
    expect(await field(page, "Value of p").inputValue()).toBe("-1.05");

    expect(await page.isVisible(".outdated")).toBe(false);
    await fill(page, { "To t": 2 });
    expect(await page.isVisible(".outdated")).toBe(true);
    expect(await runSweep(page, { "Up, to": 0 })).toMatch(/range of y/);
  });

  test("a reduction that looks like a spreadsheet formula is defused in the CSV", async () => {
    const page = await decay();
    await runSweep(page, {
      Colour: "mean",
      "Variable or formula to colour by": "-max(y, 0)",
      "Across, from": 1,
      "Across, to": 2,
      Runs: 32,
    });
    const { header, rows } = await csv(page, "sweep");
    expect(header).toBe(`"k","y","'-max(y, 0) (mean)","failure"`);
    expect(rows).toHaveLength(1024);
    for (const [k, y, mean] of rows) expect(Number(mean)).toBeCloseTo((-y * (1 - Math.exp(-k))) / k, 3);
  });

  test("a long sweep fills as it goes, leaves the page alive, and can be cancelled", async () => {
    const page = await open();
    await swept(page);
    await fill(page, { Runs: 1024, Tolerance: "1e-8" });
    await press(page, "Run sweep");
    await eventually(() => page.locator("#sweep-progress").evaluate((bar) => bar.value)).toBeGreaterThan(0);
    await fill(page, { "To t": 4 });
    await shows(page, "time-legend", /^t = 4/);
    await press(page, "Cancel");
    expect(await swept(page)).toMatch(/^Cancelled after [1-9][\d,]+ of 1,048,576 runs/);
    expect((await pixel(page, "map", 0.43, 0.01))[3]).toBe(255);
    expect((await pixel(page, "map", 0.43, 0.98))[3]).toBe(0);
    expect(await runSweep(page, { Runs: 32 })).toMatch(/^1,024 runs in/);
  });
});

describe("the page", () => {
  test("each of the eight examples solves, sweeps and iterates", { timeout: 180_000 }, async () => {
    const page = await open();
    const titles = await page.locator("#preset option:enabled").allTextContents();
    expect(titles).toHaveLength(8);
    for (const title of titles) {
      await page.getByRole("tab", { name: "Explore" }).click();
      await fill(page, { Example: title });
      const status = await swept(page);
      expect(status, title).toMatch(/^[\d,]+ runs in/);
      expect(status.includes("failed"), title).toBe(/^Paper [13]/.test(title));
      await eventually(() => page.getAttribute("#solve-status", "data-state")).toBe("done");

      await page.getByRole("tab", { name: "Iterates" }).click();
      await shows(page, "iterates-status", `against the ${title.startsWith("Paper") ? "exact" : "converged"} solution`);
      const error = async () => Number(/error (\S+)/.exec(await page.textContent("#iterates-status"))[1]);
      const first = await error();
      await field(page, "Iterate").press("End");
      expect(await error(), title).toBeLessThan(first / 30);
      expect(await page.textContent("#iterates-fault"), title).toBe("");
    }
  });

  test("the first iterate of the paper's first example is (exp(2t) − 1)/2", async () => {
    const page = await open();
    await fill(page, { Example: "Paper 1: Riccati" });
    await page.getByRole("tab", { name: "Iterates" }).click();
    await shows(page, "iterate-legend", "t = 1iterate 1 3.195exact 1.689");
    await press(page, "Play");
    await shows(page, "iterates-status", /^Iterate [2-9] /);
    await press(page, "Pause");
    await fill(page, { "Value of b": 0 });
    await shows(page, "iterate-legend", /3.195converged 3.195$/);
  });

  test("the keyboard reaches every control, and each has a name", async () => {
    const page = await decay();
    await runSweep(page, { "Across, from": 0, "Across, to": 31, "Up, from": 1, "Up, to": 32, Runs: 32 });
    expect(await page.locator("body").ariaSnapshot()).not.toMatch(
      /- (button|textbox|combobox|slider|checkbox|img)(:|$| \[)/m,
    );
    const controls = await page
      .locator(":is(button, input, select, textarea, summary, #map):visible:not(:disabled, [tabindex='-1'])")
      .count();
    await page.getByRole("tab", { name: "Explore" }).focus();
    for (let k = 1; k < controls; k++) await page.keyboard.press("Tab");
    expect(await page.evaluate(() => document.activeElement.id)).toBe("backend");

    await page.focus("#map");
    for (const key of ["ArrowLeft", "Shift+ArrowUp", "Enter"]) await page.keyboard.press(key);
    await shows(page, "map-readout", "k = 1, initial y = 11: final y = 4.047");
    await shows(page, "time-legend", /y 4.047$/);
    await field(page, "k").press("Home");
    await shows(page, "time-legend", /y 11$/);
    await page.getByRole("tab", { name: "Explore" }).press("ArrowLeft");
    expect(await page.isVisible("#benchmark")).toBe(true);
  });

  test("every view fits a phone, in light and dark", async () => {
    const page = await open({ viewport: { width: 360, height: 740 }, hasTouch: true, colorScheme: "dark" });
    await swept(page);
    const before = await page.textContent("#time-legend");
    await page.locator("#map .u-over").tap();
    await eventually(() => page.textContent("#time-legend")).not.toBe(before);
    expect((await page.locator("#map .u-over").boundingBox()).width).toBeGreaterThan(170);
    await page.getByText("Start and method").tap();
    for (const name of ["Explore", "Iterates", "Benchmark"]) {
      await page.getByRole("tab", { name }).tap();
      expect(await page.evaluate(() => document.documentElement.scrollWidth), name).toBe(360);
    }
    const red = () => page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)[0]));
    expect(await red()).toBeLessThan(50);
    await press(page, "Dark theme");
    expect(await red()).toBeGreaterThan(200);
  });

  test("with no WebGPU it says so, and the benchmark measures the CPU", async () => {
    const page = await open();
    await shows(page, "backend", "not in this browser");
    expect(await page.locator("#backend option:enabled").allTextContents()).toEqual(["CPU, f64"]);
    await page.getByRole("tab", { name: "Benchmark" }).click();
    await press(page, "Run the benchmark");
    await shows(page, "benchmark-status", "only the CPU was measured");
    expect(await page.textContent("#benchmark-rows")).toMatch(/^adaptiveIvim\(\)CPU, 1 thread/);
  });

  test("it starts under the POSIX locale", async () => {
    const posix = () => Object.defineProperty(Navigator.prototype, "language", { get: () => "en-US@posix" });
    const page = await decay({ prepare: (fresh) => fresh.addInitScript(posix) });
    expect(await page.evaluate(() => navigator.language)).toBe("en-US");
  });

  test("Vite's development server runs it too", async () => {
    const server = await createServer({ root, logLevel: "error", server: { host: "127.0.0.1", port: 0, watch: null } });
    try {
      await decay({ url: (await server.listen()).resolvedUrls.local[0] });
    } finally {
      await server.close();
    }
  });
});
