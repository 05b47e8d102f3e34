// Two of the paper's examples, five problems from DETEST (Hull, Enright, Fellen and Sedgwick), and two classics.

/** @import { PeerCase } from "../types.ts" */

/** @type {(PeerCase & { levels?: number[] })[]} */
const cases = [
  {
    name: "Example 1",
    problem: { equations: "u' = 2*u - u^2 + 1", initial: { u: 0 }, span: [0, 1] },
    rates: ["2 * y0 - y0 * y0 + 1"],
    reference: [1.6894983915943798],
  },
  {
    name: "Example 3",
    problem: {
      equations: `
        g = t + 2*sin(t/2)^2 - 8*sin(t/2)^4
        u'' = 2*u'^2 - u' - u + g`,
      initial: { u: 0, "u'": 0 },
      span: [0, 1.5],
    },
    helpers: { s: "sin(0.5 * t)", q: "s * s" },
    rates: ["y1", "2 * y1 * y1 - y1 - y0 + t + 2 * q - 8 * q * q"],
    reference: [0.5025050133959419, 0.9292627983322513],
  },
  {
    name: "DETEST A3",
    problem: { equations: "y' = y*cos(t)", initial: { y: 1 }, span: [0, 20] },
    rates: ["y0 * cos(t)"],
    reference: [2.4916502718505917],
  },
  {
    name: "DETEST B1",
    problem: {
      equations: `
        y1' = 2*y1*(1 - y2)
        y2' = y2*(y1 - 1)`,
      initial: { y1: 1, y2: 3 },
      span: [0, 20],
    },
    rates: ["2 * y0 * (1 - y1)", "y1 * (y0 - 1)"],
    reference: [0.6761876008577442, 0.18608160996400627],
  },
  {
    name: "DETEST B5",
    problem: {
      equations: `
        y1' = y2*y3
        y2' = -y1*y3
        y3' = -0.51*y1*y2`,
      initial: { y1: 0, y2: 1, y3: 1 },
      span: [0, 20],
    },
    rates: ["y1 * y2", "-y0 * y2", "-0.51 * y0 * y1"],
    reference: [-0.9396570798729057, -0.34211777540009103, 0.7414126596199994],
  },
  {
    name: "DETEST D3",
    problem: {
      equations: `
        r3 = hypot(x, y)^3
        x'' = -x/r3
        y'' = -y/r3`,
      initial: { x: 0.5, "x'": 0, y: 0, "y'": 1.7320508075688772 },
      span: [0, 20],
    },
    helpers: { r2: "y0 * y0 + y2 * y2", pull: "-1 / (r2 * sqrt(r2))" },
    rates: ["y1", "y0 * pull", "y3", "y2 * pull"],
    reference: [-0.5780432953036497, -0.9595083730380989, 0.863384000919211, -0.0650491512672954],
  },
  {
    name: "DETEST E2",
    problem: { equations: "y'' = (1 - y^2)*y' - y", initial: { y: 2, "y'": 0 }, span: [0, 20] },
    rates: ["y1", "(1 - y0 * y0) * y1 - y0"],
    reference: [2.008149762174946, -0.04250887527320633],
  },
  {
    name: "Lorenz",
    problem: {
      equations: `
        x' = sigma*(y - x)
        y' = x*(rho - z) - y
        z' = x*y - beta*z`,
      initial: { x: 1, y: 0, z: 0 },
      span: [0, 10],
      parameters: { sigma: 10, rho: 28, beta: 2.6666666666666665 },
    },
    rates: ["sigma * (y1 - y0)", "y0 * (rho - y2) - y1", "y0 * y1 - beta * y2"],
    reference: [-5.857685382423812, -5.8310824864250534, 23.932132987028456],
  },
  {
    name: "Arenstorf",
    problem: {
      equations: `
        M = 1 - mu
        D1 = ((x + mu)^2 + y^2)^1.5
        D2 = ((x - M)^2 + y^2)^1.5
        x'' = x + 2*y' - M*(x + mu)/D1 - mu*(x - M)/D2
        y'' = y - 2*x' - M*y/D1 - mu*y/D2`,
      initial: { x: 0.994, "x'": 0, y: 0, "y'": -2.0015851063790824 },
      span: [0, 17.065216560157964],
      parameters: { mu: 0.012277471 },
    },
    helpers: {
      a: "y0 + mu",
      b: "y0 - (1 - mu)",
      a2: "a * a + y2 * y2",
      b2: "b * b + y2 * y2",
      earth: "(1 - mu) / (a2 * sqrt(a2))",
      moon: "mu / (b2 * sqrt(b2))",
    },
    rates: ["y1", "y0 + 2 * y3 - earth * a - moon * b", "y3", "y2 - 2 * y1 - (earth + moon) * y2"],
    levels: [0.001, 1e-5, 1e-7],
    reference: [0.9939999999990731, -4.161194097629384e-10, -2.5415947151790144e-12, -2.0015851065233075],
  },
];

export const nonstiffCases = cases.map((item) => ({ levels: [1e-4, 1e-6, 1e-8, 1e-10], ...item }));
