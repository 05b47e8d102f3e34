// Threefry 2×32 with 20 rounds, by Salmon, Moraes, Dror and Shaw. It enciphers a run's index, so it needs no state.

export const THREEFRY = { rounds: 20, rotations: [13, 15, 26, 6, 17, 29, 16, 24], parity: 0x1bd11bda };

const { rounds: ROUNDS, rotations: ROTATIONS, parity: PARITY } = THREEFRY;

export function threefry(key: readonly number[], low: number, high: number, out: Uint32Array): Uint32Array {
  let k0 = key[0] | 0;
  let k1 = key[1] | 0;
  let k2 = k0 ^ k1 ^ PARITY;
  let a = (low + k0) | 0;
  let b = (high + k1) | 0;
  for (let round = 0; round < ROUNDS; round++) {
    const by = ROTATIONS[round & 7];
    a = (a + b) | 0;
    b = ((b << by) | (b >>> (32 - by))) ^ a;
    if ((round & 3) < 3) continue;
    const spent = k0;
    k0 = k1;
    k1 = k2;
    k2 = spent;
    a = (a + k0) | 0;
    b = (b + k1 + (round >> 2) + 1) | 0;
  }
  out[0] = a;
  out[1] = b;
  return out;
}
