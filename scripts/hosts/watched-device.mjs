/** What a kernel puts ahead of its outputs. */
const STATUS_WORDS = 16;

/**
 * Counts a device's round trips and the bytes that they move. It adds `latency` milliseconds to each. Once `instant` is
 * set, the device does no work: a sweep's kernel seems to finish every run at once, with 1 for each number.
 * @param {GPUDevice} device
 */
export function watch(device, latency = 0) {
  const watched = { trips: 0, bytes: 0, uploaded: 0, instant: false };
  const { queue } = device;
  const [createBuffer, submit, writeBuffer] = [device.createBuffer, queue.submit, queue.writeBuffer];
  /** The fields of the last dispatch. */
  let fields = new Int32Array(10);
  /** @type {Map<string, ArrayBuffer>} */
  const answers = new Map();

  /** @type {(bytes: number, fields: Int32Array) => ArrayBuffer} */
  function answerOf(bytes, [, runs, , , , , outputs, , , rows]) {
    const key = `${bytes} ${runs}`;
    if (!answers.has(key)) {
      const words = new Float32Array(bytes / 4);
      const width = (words.length - STATUS_WORDS) / (runs * outputs);
      for (let k = 0; k < runs * outputs; k++) words[STATUS_WORDS + k * width] = Math.floor(k / runs) === 3 ? rows : 1;
      answers.set(key, words.buffer);
    }
    return /** @type {ArrayBuffer} */ (answers.get(key));
  }

  queue.submit = (commands) => (watched.instant ? undefined : submit.call(queue, commands));
  queue.writeBuffer = (buffer, offset, data) => {
    watched.bytes += data.byteLength;
    watched.uploaded += data.byteLength;
    if (data instanceof Int32Array) fields = data.slice();
    return watched.instant ? undefined : writeBuffer.call(queue, buffer, offset, /** @type {ArrayBuffer} */ (data));
  };
  device.createBuffer = (descriptor) => {
    const buffer = createBuffer.call(device, descriptor);
    const { mapAsync, getMappedRange, unmap } = buffer;
    /** @type {ArrayBuffer | undefined} */
    let answer;
    buffer.mapAsync = async (mode, offset, bytes = buffer.size) => {
      watched.trips++;
      watched.bytes += bytes;
      answer = watched.instant ? answerOf(bytes, fields) : undefined;
      if (latency > 0) await new Promise((resolve) => setTimeout(resolve, latency));
      return answer ? undefined : mapAsync.call(buffer, mode, offset, bytes);
    };
    buffer.getMappedRange = (offset, bytes) => answer ?? getMappedRange.call(buffer, offset, bytes);
    buffer.unmap = () => (answer ? undefined : unmap.call(buffer));
    return buffer;
  };
  return watched;
}
