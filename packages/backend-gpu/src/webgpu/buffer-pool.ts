import type { Commands } from "./commands.ts";
import { USAGE, type Gpu } from "./gpu.ts";

/** Between batches, no more than this stays allocated: a set for each of two batches under way. */
const KEPT = { sets: 2, bytes: 2 ** 27 + 2 ** 25 };

/** Buffers by role, each as large as the most that was asked of it. */
export class BufferSet {
  readonly #gpu: Gpu;
  readonly #buffers = new Map<string, GPUBuffer>();

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
  }

  get bytes(): number {
    return [...this.#buffers.values()].reduce((total, { size }) => total + size, 0);
  }

  get(role: string, bytes: number, usage: number): GPUBuffer {
    let buffer = this.#buffers.get(role);
    if (!buffer || buffer.size < bytes) {
      buffer?.destroy();
      this.#buffers.set(role, (buffer = this.#gpu.buffer(bytes, usage)));
    }
    return buffer;
  }

  /** A storage buffer that starts with these words. */
  filled(role: string, words: Float32Array<ArrayBuffer>, commands: Commands): GPUBuffer {
    const buffer = this.get(role, words.byteLength, USAGE.storage);
    commands.write(buffer, 0, words);
    return buffer;
  }

  /** Submits the commands, and lends `use` the start of a storage buffer. Call it within `guard`. */
  read<T>(role: string, bytes: number, commands: Commands, use: (data: ArrayBuffer) => T): Promise<T> {
    const readback = this.get(`${role} read`, bytes, USAGE.readback);
    commands.copy(this.get(role, bytes, USAGE.storage), 0, readback, 0, bytes);
    commands.submit();
    return this.#gpu.read(readback, bytes, use);
  }

  destroy(): void {
    for (const buffer of this.#buffers.values()) buffer.destroy();
  }
}

/** Lends out buffers, and keeps them for the next batch, since making and clearing them can cost as much as a batch. */
export class BufferPool {
  readonly #gpu: Gpu;
  readonly #idle: BufferSet[] = [];
  #closed = false;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
  }

  async lend(use: (buffers: BufferSet) => Promise<void>): Promise<void> {
    const buffers = this.#idle.pop() ?? new BufferSet(this.#gpu);
    let sound = false;
    try {
      await use(buffers);
      sound = true;
    } finally {
      if (sound && this.#idle.length < KEPT.sets && !this.#closed && buffers.bytes <= KEPT.bytes)
        this.#idle.push(buffers);
      else buffers.destroy();
    }
  }

  close(): void {
    this.#closed = true;
    for (const buffers of this.#idle.splice(0)) buffers.destroy();
  }
}
